<?php
// Makes $args['count'] edits through WordPress's API, as $args['seed'] decides. Names are the same on both sites often
// enough to meet. Nothing refers to a draft, so that deleting one never leaves a reference without its row.
mt_srand($args['seed']);
$pick = fn(array $items) => $items[mt_rand(0, count($items) - 1)];
$word = fn() => $pick(['red', 'green', 'blue', 'žluť', 'say "hi"', 'a;b', '<<[site-url]>>']);
$unique = fn() => 'n' . mt_rand();
$date = fn() => gmdate('Y-m-d H:i:s', mt_rand(1000000000, 1600000000));
$posts = fn($type, $status = 'publish') => get_posts(['post_type' => $type, 'post_status' => $status, 'numberposts' => -1, 'fields' => 'ids', 'orderby' => 'name']);
$post = fn() => $pick($posts('post'));
$author = fn() => $pick(get_users(['fields' => 'ID', 'orderby' => 'login']));
$content = fn() => implode("\n", [
    "<p>{$word()}</p>",
    '<a href="' . home_url("/?p={$post()}") . '">link</a>',
    ($blocks = $posts('wp_block')) ? "<!-- wp:block {\"ref\":{$pick($blocks)}} /-->" : '',
]);
$create = fn(array $fields) => wp_insert_post(wp_slash($fields + [
    'post_title' => $word(), 'post_name' => $unique(), 'post_date' => $date(), 'post_status' => 'publish', 'post_author' => $author(),
]));

$edits = [
    fn() => $create(['post_content' => $content(), 'tags_input' => [$pick(['one', 'two', 'three'])]]),
    fn() => $create(['post_content' => $content(), 'post_category' => [wp_create_category($pick(['One', 'Four']))]]),
    fn() => $create(['post_type' => 'page', 'post_title' => $unique(), 'post_content' => $content(), 'post_parent' => $pick($posts('page'))]),
    fn() => $create(['post_type' => 'wp_block', 'post_content' => "<p>{$unique()}</p>"]),
    fn() => $create(['post_status' => 'draft']),
    fn() => ($drafts = $posts('post', 'draft')) && wp_delete_post($pick($drafts), true),
    fn() => ($drafts = $posts('post', 'draft')) && wp_update_post(['ID' => $pick($drafts), 'post_title' => $unique()]),
    fn() => wp_update_post(wp_slash(['ID' => $post(), $pick(['post_title', 'post_excerpt']) => $word()])),
    fn() => wp_update_post(wp_slash(['ID' => $post(), 'post_content' => $content(), 'post_author' => $author()])),
    fn() => wp_set_post_tags($post(), [$pick(['one', 'two', 'three'])], (bool) mt_rand(0, 1)),
    fn() => update_post_meta($post(), $pick(['a', 'b']), [$pick(['x', 'y']) => $word()]),
    fn() => delete_post_meta($post(), $pick(['a', 'b'])),
    fn() => wp_insert_comment(wp_slash([
        'comment_post_ID' => $post(), 'comment_content' => $word(), 'user_id' => $author(), 'comment_date' => $date(),
    ])),
    fn() => wp_insert_user(['user_login' => $pick(['ann', 'bob', 'cat']), 'user_pass' => 'x', 'role' => $pick(['author', 'editor'])]),
    fn() => update_option($pick(['blogname', 'blogdescription']), $word()),
    fn() => stick_post($post()),
];
for ($done = 0; $done < $args['count']; $done++) $pick($edits)();
