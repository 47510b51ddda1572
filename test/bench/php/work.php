<?php
// The smallest request that does one job: it loads WordPress, and renders nothing.

if ($_GET['job'] === 'cron') {
    define('DOING_CRON', true);
}
require $_SERVER['DOCUMENT_ROOT'] . '/wp-load.php';

function bench_job(string $job, int $post, int $number): bool
{
    global $wpdb;
    if ($job === 'cron') {
        return true;
    }
    if ($job === 'read') {
        return get_post($post) !== null && count(get_post_meta($post)) >= 10 && get_the_category($post) !== [];
    }
    if ($job === 'transients') {
        return set_transient('bench', "Value $number", 3600);
    }
    // As a visitor's, the same option rewritten all the time would be held back instead of committed.
    wp_set_current_user(1);
    switch ($job) {
        case 'option':
            return update_option('blogdescription', "Tagline $number");
        case 'edit':
            return wp_update_post(['ID' => $post, 'post_title' => "Title $number"]) === $post;
        case 'insert':
            return wp_insert_post([
                'post_title' => "New post $number",
                'post_content' => get_post($post)->post_content,
                'post_status' => 'publish',
                'meta_input' => array_fill_keys(array_map(fn($field) => "field_$field", range(0, 9)), "Value $number"),
                'tags_input' => array_map(fn($step) => 'Tag ' . ($number + $step) % 20, [0, 1, 2]),
            ]) > 0;
        case 'bulk':
            return $wpdb->query("UPDATE $wpdb->posts SET menu_order = $number WHERE ID BETWEEN $post AND $post + 499") === 500;
    }
    return false;
}

echo bench_job($_GET['job'], (int) ($_GET['post'] ?? 0), (int) ($_GET['number'] ?? 0)) ? 'work done' : 'work failed';
