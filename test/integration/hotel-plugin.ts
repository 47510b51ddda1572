/** A plugin that uses every key of the definitions, and every filter. Path in the web root => contents. */
export const hotelFiles = Object.fromEntries(Object.entries({
  'hotel.php': `<?php
    /* Plugin Name: Hotel */
    function hotel_add($table, $row) { global $wpdb; $wpdb->insert("wp_hotel_$table", $row); return $wpdb->insert_id; }
    function hotel_set($table, $row, $where) { global $wpdb; $wpdb->update("wp_hotel_$table", $row, $where); }
  `,
  '.versionpress/schema.yml': `
ignored-tables: [hotel_log]
room:
  table: hotel_rooms
  id: room_id
  references:
    photo: post
  mn-references:
    hotel_room_features.feature_id: feature
  ignored-entities:
    - 'State: PREVIEW*'
    - 'name: test state: closed'
  ignored-columns: [seen]
  secrets:
    columns: [door_code]
roommeta:
  table: hotel_roommeta
  id: meta_id
  parent-reference: room_id
  references:
    room_id: room
  value-references:
    meta_key@meta_value:
      cleaner: user
      link: '@hotel_link_target'
  frequently-written:
    - 'meta_key: views'
    - query: 'meta_key: likes'
      interval: 5min
feature:
  table: hotel_features
  id: feature_id
  mn-references:
    ~hotel_room_features.room_id: room
rate:
  table: hotel_rates
  vpid: code
option:
  value-references:
    option_name@option_value:
      hotel_best: room
      hotel_widget_*[/\\d+/]["rooms"]: room
      'hotel_cart["items"]..[/.*/]["room"]': room
      hotel_json[*]: { entity: room, keys: true }
  secrets:
    rows: ['option_name: hotel_*_token']
    paths:
      option_name@option_value:
        - hotel_payments["secret"]
`,
  '.versionpress/actions.yml': `
room:
  tags:
    VP-Room-Name: name
    VP-Room-Floor: /
  actions:
    create: Opened room '%VP-Room-Name%' on floor %VP-Room-Floor%
    edit:
      message: Changed room '%VP-Room-Name%'
      priority: 12
    close: Closed room '%VP-Room-Name%'
roommeta:
  tags:
    VP-Key: meta_key
    VP-Room-Name: /
  parent-id-tag: VP-Room-Id
  actions:
    create: { message: "Noted %VP-Key%", priority: 15 }
    assign: Assigned a cleaner to '%VP-Room-Name%'
season:
  tags:
    VP-Season: /
  actions:
    start: Started the %VP-Season% season of %VPID%
    edit: Changed the season
`,
  '.versionpress/shortcodes.yml': `
shortcode-locations:
  room: [description]
shortcodes:
  rooms:
    ids: room
`,
  '.versionpress/blocks.yml': `
blocks:
  hotel/card:
    roomId: room
`,
  '.versionpress/hooks.php': `<?php
    function hotel_link_target($row) { return $row['meta_value'] === '2' ? 'post' : 'user'; }
    add_action('init', function () { $GLOBALS['hotel_hooks_ran'] = true; });
    add_filter('vp_entity_action_room', fn($action, $old, $new) => $old && $new && $new['state'] === 'closed' ? 'close' : $action, 10, 3);
    add_filter('vp_entity_tags_room', fn($tags, $old, $new, $action) => $tags + ['VP-Room-Floor' => ($new ?? $old)['name'][0], 'VP-Was' => $action], 10, 4);
    add_filter('vp_meta_entity_action_roommeta', function ($action, $old, $new, $oldRoom, $newRoom) {
      return $new && $new['meta_key'] === 'cleaner' && $oldRoom && $newRoom ? 'assign' : $action;
    }, 10, 5);
    add_filter('vp_meta_entity_tags_roommeta', fn($tags, $old, $new, $action, $oldRoom, $newRoom) => $tags + ['VP-Room-Name' => ($newRoom ?? $oldRoom)['name']], 10, 6);
    add_filter('vp_entity_files_room', function ($files, $old, $new) {
      return array_merge($files, [['type' => 'path', 'path' => WP_CONTENT_DIR . '/plans/' . ($new ?? $old)['name'] . '.*']]);
    }, 10, 3);
    add_filter('vp_meta_entity_files_roommeta', function ($files, $old, $new, $oldRoom, $newRoom) {
      if ($new && $new['meta_key'] === 'manual') $files[] = ['type' => 'path', 'path' => "wp-content/manuals/{$newRoom['name']}/{$new['meta_value']}"];
      return $files;
    }, 10, 5);
    add_filter('vp_entity_should_be_saved_rate', fn($saved, $row, $storage) => $row['price'] > 0 || $storage->exists($row['code']), 10, 3);
    add_filter('vp_bulk_change_description_room', fn($text, $action, $count, $tags) => "$action: $count rooms from {$tags[0]['VP-Room-Name']}", 10, 4);
    add_filter('vp_action_description_rate', fn($text, $action, $id, $tags) => "$text ($action $id)", 10, 4);
    add_filter('vp_action_priority_rate', fn($priority, $action, $id, $rate = null) => $rate['price'] > 900 ? 1 : $priority + 20, 10, 4);
  `,
}).map(([path, text]) => [`wp-content/plugins/hotel/${path}`, text]));

export const hotelTables = [
  `CREATE TABLE wp_hotel_rooms (room_id int AUTO_INCREMENT PRIMARY KEY, name varchar(20), state varchar(20) DEFAULT 'open',
    photo int DEFAULT 0, description text, seen int DEFAULT 0, door_code varchar(20))`,
  'CREATE TABLE wp_hotel_roommeta (meta_id int AUTO_INCREMENT PRIMARY KEY, room_id int, meta_key varchar(50), meta_value text)',
  'CREATE TABLE wp_hotel_features (feature_id int AUTO_INCREMENT PRIMARY KEY, name varchar(20))',
  'CREATE TABLE wp_hotel_room_features (room_id int, feature_id int, PRIMARY KEY (room_id, feature_id))',
  'CREATE TABLE wp_hotel_rates (code varchar(20) PRIMARY KEY, price int)',
  'CREATE TABLE wp_hotel_log (line text)',
];
