# yaml-language-server: $schema=../../json-schema/actions.json

# An order leads the commit, ahead of its placeholder post, its notes and the stock that it changes.
wc_order:
  tags:
    VP-Order-Status: status
    VP-Order-Type: type
  actions:
    create:
      message: Created %VP-Order-Type% (%VP-Order-Status%)
      priority: 8
    update:
      message: Updated %VP-Order-Type% (%VP-Order-Status%)
      priority: 9
    delete:
      message: Deleted %VP-Order-Type% (%VP-Order-Status%)
      priority: 8

wc_order_meta:
  tags:
    VP-OrderMeta-Key: meta_key
  actions:
    create:
      message: Created '%VP-OrderMeta-Key%' of an order
      priority: 15
    update:
      message: Updated '%VP-OrderMeta-Key%' of an order
      priority: 17
    delete:
      message: Deleted '%VP-OrderMeta-Key%' of an order
      priority: 15

wc_order_address:
  actions:
    create:
      message: Created an order's address
      priority: 15
    update:
      message: Updated an order's address
      priority: 15
    delete:
      message: Deleted an order's address
      priority: 15

wc_order_operational_data:
  actions:
    create:
      message: Created an order's details
      priority: 15
    update:
      message: Updated an order's details
      priority: 17
    delete:
      message: Deleted an order's details
      priority: 15

wc_order_item:
  tags:
    VP-OrderItem-Name: order_item_name
  actions:
    create:
      message: Created order item '%VP-OrderItem-Name%'
      priority: 13
    update:
      message: Updated order item '%VP-OrderItem-Name%'
      priority: 13
    delete:
      message: Deleted order item '%VP-OrderItem-Name%'
      priority: 13

wc_order_itemmeta:
  tags:
    VP-OrderItemMeta-Key: meta_key
  actions:
    create:
      message: Created '%VP-OrderItemMeta-Key%' of an order item
      priority: 15
    update:
      message: Updated '%VP-OrderItemMeta-Key%' of an order item
      priority: 17
    delete:
      message: Deleted '%VP-OrderItemMeta-Key%' of an order item
      priority: 15

wc_product_lookup:
  actions:
    create:
      message: Created a product's search data
      priority: 20
    update:
      message: Updated a product's search data
      priority: 20
    delete:
      message: Deleted a product's search data
      priority: 20

wc_attribute:
  tags:
    VP-Attribute-Label: attribute_label
  actions:
    create: Created product attribute '%VP-Attribute-Label%'
    update:
      message: Updated product attribute '%VP-Attribute-Label%'
      priority: 12
    delete: Deleted product attribute '%VP-Attribute-Label%'

wc_tax_rate:
  tags:
    VP-TaxRate-Name: tax_rate_name
  actions:
    create: Created tax rate '%VP-TaxRate-Name%'
    update:
      message: Updated tax rate '%VP-TaxRate-Name%'
      priority: 12
    delete: Deleted tax rate '%VP-TaxRate-Name%'

wc_shipping_zone:
  tags:
    VP-ShippingZone-Name: zone_name
  actions:
    create:
      message: Created shipping zone '%VP-ShippingZone-Name%'
      priority: 9
    update:
      message: Updated shipping zone '%VP-ShippingZone-Name%'
      priority: 12
    delete:
      message: Deleted shipping zone '%VP-ShippingZone-Name%'
      priority: 9

wc_shipping_method:
  tags:
    VP-ShippingMethod-Type: method_id
  actions:
    create: Created shipping method '%VP-ShippingMethod-Type%'
    update:
      message: Updated shipping method '%VP-ShippingMethod-Type%'
      priority: 12
    delete: Deleted shipping method '%VP-ShippingMethod-Type%'

wc_webhook:
  tags:
    VP-Webhook-Name: name
  actions:
    create: Created webhook '%VP-Webhook-Name%'
    update:
      message: Updated webhook '%VP-Webhook-Name%'
      priority: 12
    delete: Deleted webhook '%VP-Webhook-Name%'
