<?php
// Edits through WordPress's API, chosen by mt_rand(), and the tracked content of the tables.

function pick(array $items) {
    return $items ? array_values($items)[mt_rand(0, count($items) - 1)] : 0;
}

function some_post() {
    global $wpdb;
    return (int) pick($wpdb->get_col("SELECT ID FROM $wpdb->posts WHERE post_type IN ('post', 'page') ORDER BY ID"));
}

function some_id($table, $column, $after = 0) {
    global $wpdb;
    return (int) pick($wpdb->get_col("SELECT $column FROM {$wpdb->$table} WHERE $column > $after ORDER BY $column"));
}

function some_text() {
    $post = some_post();
    return pick(['plain', "two\r\nlines", 'quote \' " \\', 'žluťoučký 🐎', '<<[site-url]>>', strtoupper(md5('x')), '',
        home_url("/?p=$post"), "[gallery ids=\"$post,999\"]", "<!-- wp:image {\"id\":$post} /-->"]) . mt_rand(0, 3);
}

function some_value() {
    return pick([some_text(), mt_rand(), [some_text(), 'deep' => [0.1, true, null]], (object) ['url' => home_url()]]);
}

function random_edit() {
    $post = some_post();
    $key = pick(['colour', 'a#b', '_hidden']);
    $term = some_id('terms', 'term_id', 1);
    $taxonomy = $term ? get_term($term)->taxonomy : '';
    $comment = some_id('comments', 'comment_ID');
    $user = some_id('users', 'ID', 1);
    $link = some_id('links', 'link_id');
    $tags = [pick(['red', 'green']), pick(['big', 'small'])];
    switch (mt_rand(0, 23)) {
        case 0: case 1: case 2:
            return wp_insert_post(['post_title' => some_text(), 'post_content' => some_text(), 'post_type' => pick(['post', 'post', 'page']),
                'post_status' => pick(['publish', 'publish', 'draft']), 'post_author' => $user ?: 1, 'tags_input' => $tags]);
        case 3: return $post && wp_update_post(['ID' => $post, pick(['post_title', 'post_content']) => some_text()]);
        case 4: return $post && (get_post_status($post) === 'trash' ? wp_untrash_post($post) && wp_update_comment_count($post) : wp_trash_post($post));
        case 5: return $post && wp_delete_post($post, true);
        case 6: case 7: return add_post_meta($post, $key, some_value()) && add_post_meta($post, $key, some_value());
        case 8: return update_post_meta($post, $key, some_value());
        case 9: return delete_post_meta($post, $key, pick(get_post_meta($post, $key) ?: []));
        case 10: return $post && wp_set_post_tags($post, array_slice($tags, mt_rand(0, 2)));
        case 11:
            $parent = (int) pick(get_terms(['taxonomy' => 'category', 'hide_empty' => false, 'fields' => 'ids']));
            $made = wp_insert_term('Category ' . mt_rand(), 'category', ['parent' => $parent]);
            return $post && wp_set_post_categories($post, [$made['term_id']], true);
        case 12: return $term && wp_delete_term($term, $taxonomy);
        case 13: return $term && update_term_meta($term, $key, some_value());
        case 14: case 15:
            return $post && wp_insert_comment(['comment_post_ID' => $post, 'comment_content' => some_text(), 'user_id' => $user,
                'comment_approved' => pick([1, 1, 0]), 'comment_meta' => [$key => some_value()]]);
        case 16: return $comment && wp_set_comment_status($comment, pick(['approve', 'hold', 'spam', 'trash']));
        case 17: return $comment && wp_delete_comment($comment, true);
        case 18: return wp_insert_user(['user_login' => 'user' . mt_rand(), 'user_pass' => 'x', 'role' => pick(['author', 'editor'])]);
        case 19: return $user && wp_delete_user($user, pick([1, null]));
        case 20: return update_option(pick(['Mixed.Case', 'a/b', 'blogdescription']), some_text()) && update_option('data', some_value());
        case 21: return delete_option(pick(['Mixed.Case', 'a/b', 'data'])) || update_option('page_for_posts', $post);
        case 22: return $post && (is_sticky($post) ? unstick_post($post) : stick_post($post));
        default:
            if ($link && mt_rand(0, 1)) return wp_delete_link($link);
            $category = term_exists('Friends', 'link_category') ?: wp_insert_term('Friends', 'link_category');
            return wp_insert_link(['link_name' => 'Link', 'link_url' => home_url('/l'), 'link_category' => [$category['term_id']]]);
    }
}

/** Without what history leaves out: ignored rows, passwords, and the IDs of meta rows and options. */
function tracked_tables() {
    global $wpdb;
    // WordPress's own count goes wrong when comments change while their post is in the trash.
    $posts = $wpdb->get_results("SELECT * FROM wp_posts WHERE post_type <> 'revision' ORDER BY ID", ARRAY_A);
    $posts = array_map(fn($post) => $post['post_status'] === 'trash' ? ['comment_count' => null] + $post : $post, $posts);
    $comments = "SELECT * FROM wp_comments WHERE comment_approved <> 'spam'";
    $queries = [
        'postmeta' => "SELECT post_id, meta_key, meta_value FROM wp_postmeta WHERE meta_key NOT IN ('_pingme', '_encloseme')
            ORDER BY post_id, meta_key, meta_id",
        'comments' => "$comments ORDER BY comment_ID",
        'commentmeta' => "SELECT m.comment_id, meta_key, meta_value FROM wp_commentmeta m JOIN ($comments) c ON c.comment_ID = m.comment_id
            ORDER BY m.comment_id, meta_key, meta_id",
        'users' => 'SELECT ID, user_login, user_nicename, user_email, user_registered, display_name FROM wp_users ORDER BY ID',
        'usermeta' => 'SELECT user_id, meta_key, meta_value FROM wp_usermeta ORDER BY user_id, meta_key, umeta_id',
        'terms' => 'SELECT * FROM wp_terms ORDER BY term_id',
        'termmeta' => 'SELECT term_id, meta_key, meta_value FROM wp_termmeta ORDER BY term_id, meta_key, meta_id',
        'term_taxonomy' => 'SELECT * FROM wp_term_taxonomy ORDER BY term_taxonomy_id',
        // WordPress leaves a deleted page's terms behind, and history holds no link without its owner.
        'term_relationships' => "SELECT r.* FROM wp_term_relationships r LEFT JOIN wp_term_taxonomy t ON t.term_taxonomy_id = r.term_taxonomy_id
            WHERE CASE WHEN t.taxonomy = 'link_category' THEN r.object_id IN (SELECT link_id FROM wp_links) ELSE r.object_id IN (SELECT ID FROM wp_posts) END
            ORDER BY r.object_id, r.term_taxonomy_id",
        'links' => 'SELECT * FROM wp_links ORDER BY link_id',
        'options' => "SELECT option_name, option_value, autoload FROM wp_options WHERE option_name IN
            ('Mixed.Case', 'a/b', 'data', 'blogdescription', 'page_for_posts', 'page_on_front', 'sticky_posts') ORDER BY option_name",
    ];
    return array_map(fn($query) => $wpdb->get_results($query, ARRAY_A), $queries) + ['posts' => $posts, 'hierarchy' => _get_term_hierarchy('category')];
}
