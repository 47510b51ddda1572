<?php
// One request of a test. Its folder holds request.json, before.php and code.php, and gets result.json.

/** Waits here until the test calls resume(). */
function pause(): void
{
    file_put_contents('php://fd/3', '.');
    fgetc(STDIN);
}

$test_folder = $argv[1];
$test_request = json_decode(file_get_contents("$test_folder/request.json"), true);
$args = $test_request['args'];
$_SERVER = $test_request['server'] + $_SERVER;

require "$test_folder/before.php";
require $test_request['root'] . '/wp-load.php';

if ($test_request['admin']) {
    require_once ABSPATH . 'wp-admin/includes/admin.php';
}
if ($test_request['user'] !== null) {
    $test_user = get_user_by(is_int($test_request['user']) ? 'id' : 'login', $test_request['user']);
    if ($test_user === false) {
        throw new InvalidArgumentException("No such user: {$test_request['user']}");
    }
    wp_set_current_user($test_user->ID);
    kses_init();
}

$test_result = require "$test_folder/code.php";
file_put_contents("$test_folder/result.json", json_encode($test_result, JSON_THROW_ON_ERROR));
