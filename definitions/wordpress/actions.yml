# yaml-language-server: $schema=../json-schema/actions.json

# Lower priorities lead the commit's subject: an entity comes before its meta, and a creation before an update.

post:
  tags:
    VP-Post-Title: post_title
    VP-Post-Type: post_type
  actions:
    create: Created %VP-Post-Type% '%VP-Post-Title%'
    update:
      message: Updated %VP-Post-Type% '%VP-Post-Title%'
      priority: 12
    delete: Deleted %VP-Post-Type% '%VP-Post-Title%'
    draft: Drafted %VP-Post-Type% '%VP-Post-Title%'
    publish: Published %VP-Post-Type% '%VP-Post-Title%'
    trash: Moved %VP-Post-Type% '%VP-Post-Title%' to the trash
    untrash: Took %VP-Post-Type% '%VP-Post-Title%' out of the trash

postmeta:
  tags:
    VP-Post-Id: vp_post_id
    VP-PostMeta-Key: meta_key
    VP-Post-Type: /
    VP-Post-Title: /
  parent-id-tag: VP-Post-Id
  actions:
    create:
      message: Added '%VP-PostMeta-Key%' to %VP-Post-Type% '%VP-Post-Title%'
      priority: 15
    update:
      message: Changed '%VP-PostMeta-Key%' of %VP-Post-Type% '%VP-Post-Title%'
      priority: 17
    delete:
      message: Removed '%VP-PostMeta-Key%' from %VP-Post-Type% '%VP-Post-Title%'
      priority: 15

comment:
  tags:
    VP-Comment-Author: comment_author
    VP-Comment-PostTitle: /
  actions:
    create: Added comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%'
    update:
      message: Updated comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%'
      priority: 12
    delete: Deleted comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%'
    create-pending: Held comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%' for moderation
    approve: Approved comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%'
    unapprove: Unapproved comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%'
    spam: Marked comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%' as spam
    unspam: Took comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%' out of spam
    trash: Moved comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%' to the trash
    untrash: Took comment by %VP-Comment-Author% on '%VP-Comment-PostTitle%' out of the trash

commentmeta:
  tags:
    VP-Comment-Id: vp_comment_id
    VP-CommentMeta-Key: meta_key
  parent-id-tag: VP-Comment-Id
  actions:
    create:
      message: Added '%VP-CommentMeta-Key%' to a comment
      priority: 15
    update:
      message: Changed '%VP-CommentMeta-Key%' of a comment
      priority: 17
    delete:
      message: Removed '%VP-CommentMeta-Key%' from a comment
      priority: 15

user:
  tags:
    VP-User-Login: user_login
  actions:
    create: Created user '%VP-User-Login%'
    update:
      message: Updated user '%VP-User-Login%'
      priority: 12
    delete: Deleted user '%VP-User-Login%'

usermeta:
  tags:
    VP-User-Id: vp_user_id
    VP-UserMeta-Key: meta_key
    VP-User-Login: /
  parent-id-tag: VP-User-Id
  actions:
    create:
      message: Added '%VP-UserMeta-Key%' to user '%VP-User-Login%'
      priority: 15
    update:
      message: Changed '%VP-UserMeta-Key%' of user '%VP-User-Login%'
      priority: 17
    delete:
      message: Removed '%VP-UserMeta-Key%' from user '%VP-User-Login%'
      priority: 15

term:
  tags:
    VP-Term-Name: name
    VP-Term-OldName: /
    VP-Term-Taxonomy: /
  actions:
    create:
      message: Created %VP-Term-Taxonomy% '%VP-Term-Name%'
      priority: 13
    update:
      message: Updated %VP-Term-Taxonomy% '%VP-Term-Name%'
      priority: 12
    delete: Deleted %VP-Term-Taxonomy% '%VP-Term-Name%'
    rename: Renamed %VP-Term-Taxonomy% '%VP-Term-OldName%' to '%VP-Term-Name%'

termmeta:
  tags:
    VP-Term-Id: vp_term_id
    VP-TermMeta-Key: meta_key
  parent-id-tag: VP-Term-Id
  actions:
    create:
      message: Added '%VP-TermMeta-Key%' to a term
      priority: 15
    update:
      message: Changed '%VP-TermMeta-Key%' of a term
      priority: 17
    delete:
      message: Removed '%VP-TermMeta-Key%' from a term
      priority: 15

term_taxonomy:
  tags:
    VP-TermTaxonomy-Taxonomy: taxonomy
    VP-Term-Id: vp_term_id
    VP-Term-Name: /
  actions:
    create:
      message: Created %VP-TermTaxonomy-Taxonomy% '%VP-Term-Name%'
      priority: 14
    update:
      message: Updated %VP-TermTaxonomy-Taxonomy% '%VP-Term-Name%'
      priority: 13
    delete:
      message: Deleted %VP-TermTaxonomy-Taxonomy% '%VP-Term-Name%'
      priority: 13

link:
  tags:
    VP-Link-Name: link_name
  actions:
    create: Created link '%VP-Link-Name%'
    update:
      message: Updated link '%VP-Link-Name%'
      priority: 12
    delete: Deleted link '%VP-Link-Name%'

option:
  actions:
    create:
      message: Created option '%VPID%'
      priority: 13
    update:
      message: Updated option '%VPID%'
      priority: 14
    delete:
      message: Deleted option '%VPID%'
      priority: 13

blog:
  tags:
    VP-Blog-Domain: domain
    VP-Blog-Path: path
  actions:
    create:
      message: Created site '%VP-Blog-Domain%%VP-Blog-Path%'
      priority: 8
    update:
      message: Updated site '%VP-Blog-Domain%%VP-Blog-Path%'
      priority: 12
    delete:
      message: Deleted site '%VP-Blog-Domain%%VP-Blog-Path%'
      priority: 8

blogmeta:
  tags:
    VP-Blog-Id: vp_blog_id
    VP-BlogMeta-Key: meta_key
  parent-id-tag: VP-Blog-Id
  actions:
    create:
      message: Added '%VP-BlogMeta-Key%' to a site
      priority: 15
    update:
      message: Changed '%VP-BlogMeta-Key%' of a site
      priority: 17
    delete:
      message: Removed '%VP-BlogMeta-Key%' from a site
      priority: 15

site:
  tags:
    VP-Site-Domain: domain
    VP-Site-Path: path
  actions:
    create:
      message: Created network '%VP-Site-Domain%%VP-Site-Path%'
      priority: 7
    update:
      message: Updated network '%VP-Site-Domain%%VP-Site-Path%'
      priority: 12
    delete:
      message: Deleted network '%VP-Site-Domain%%VP-Site-Path%'
      priority: 7

sitemeta:
  tags:
    VP-Site-Id: vp_site_id
    VP-SiteMeta-Key: meta_key
  parent-id-tag: VP-Site-Id
  actions:
    create:
      message: Created network option '%VP-SiteMeta-Key%'
      priority: 13
    update:
      message: Updated network option '%VP-SiteMeta-Key%'
      priority: 14
    delete:
      message: Deleted network option '%VP-SiteMeta-Key%'
      priority: 13

plugin:
  tags:
    VP-Plugin-Name: /
  actions:
    install:
      message: Installed plugin '%VP-Plugin-Name%'
      priority: 5
    activate:
      message: Activated plugin '%VP-Plugin-Name%'
      priority: 5
    deactivate:
      message: Deactivated plugin '%VP-Plugin-Name%'
      priority: 5
    update:
      message: Updated plugin '%VP-Plugin-Name%'
      priority: 5
    edit:
      message: Edited the files of plugin '%VP-Plugin-Name%'
      priority: 5
    delete:
      message: Deleted plugin '%VP-Plugin-Name%'
      priority: 5

theme:
  tags:
    VP-Theme-Name: /
  actions:
    install:
      message: Installed theme '%VP-Theme-Name%'
      priority: 5
    switch:
      message: Switched to theme '%VP-Theme-Name%'
      priority: 5
    update:
      message: Updated theme '%VP-Theme-Name%'
      priority: 5
    edit:
      message: Edited the files of theme '%VP-Theme-Name%'
      priority: 5
    delete:
      message: Deleted theme '%VP-Theme-Name%'
      priority: 5

translation:
  tags:
    VP-Language-Code: /
    VP-Language-Name: /
    VP-Translation-Type: /
    VP-Translation-Name: /
  actions:
    activate:
      message: Set the site's language to '%VP-Language-Name%'
      priority: 9
    install:
      message: Installed translation '%VP-Language-Name%'
      priority: 9
    update:
      message: Updated translation '%VP-Language-Name%'
      priority: 9
    uninstall:
      message: Removed translation '%VP-Language-Name%'
      priority: 9

wordpress:
  actions:
    install:
      message: Installed WordPress %VPID%
      priority: 3
    update:
      message: Updated WordPress to %VPID%
      priority: 3

versionpress:
  tags:
    VP-Commit: /
  actions:
    activate:
      message: Started tracking the site
      priority: 1
    undo:
      message: Undid %VP-Commit%
      priority: 1
    rollback:
      message: Rolled back to %VP-Commit%
      priority: 1
    pull:
      message: Pulled %VP-Commit%
      priority: 1
    apply:
      message: Applied %VP-Commit%
      priority: 1
    restore:
      message: Restored the site from %VP-Commit%
      priority: 1
    match:
      message: Took over the VPIDs of rows that another site has too
      priority: 1
    import:
      message: Imported the history of VersionPress
      priority: 1
    save-files:
      message: Saved files that history did not hold yet
      priority: 1
    reconcile:
      message: Caught up with the database
      priority: 1
