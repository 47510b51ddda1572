# yaml-language-server: $schema=../../json-schema/blocks.json

blocks:
  woocommerce/single-product: &product { productId: post }
  woocommerce/product-button: *product
  woocommerce/product-image: *product
  woocommerce/product-price: *product
  woocommerce/product-rating: *product
  woocommerce/product-rating-counter: *product
  woocommerce/product-rating-stars: *product
  woocommerce/product-sale-badge: *product
  woocommerce/product-sku: *product
  woocommerce/product-summary: *product
  woocommerce/product-title: *product
  woocommerce/featured-product: { productId: post, mediaId: post }
  woocommerce/featured-category: { categoryId: term, mediaId: post }
  woocommerce/handpicked-products: { products: post }

  woocommerce/product-category: &categories { categories: term }
  woocommerce/product-best-sellers: *categories
  woocommerce/product-new: *categories
  woocommerce/product-on-sale: *categories
  woocommerce/product-top-rated: *categories
  woocommerce/product-tag: { tags: term }
  woocommerce/products-by-attribute: { attributes.*.id: term }
  woocommerce/product-collection:
    query.woocommerceHandPickedProducts: post
    query.productReference: post
    query.exclude: post
    query.taxQuery.*: term
    query.woocommerceAttributes.*.termId: term

  woocommerce/attribute-filter: &attribute { attributeId: wc_attribute }
  woocommerce/product-filter-attribute: *attribute
  woocommerce/checkout-actions-block: { cartPageId: post }
  woocommerce/coupon-code:
    productIds: post
    excludedProductIds: post
    productCategoryIds: term
    excludedProductCategoryIds: term

url-parameters:
  add-to-cart: post
