<?php
// Runs statements on one connection without WordPress, and prints the last one's rows as JSON.

$job = json_decode(stream_get_contents(STDIN), true);
$rows = [];
if (isset($job['socket'])) {
    mysqli_report(MYSQLI_REPORT_ERROR | MYSQLI_REPORT_STRICT);
    $connection = new mysqli('localhost', 'root', '', $job['name'], 0, $job['socket']);
    $connection->set_charset('utf8mb4');
    $connection->query("SET sql_mode = ''");
    foreach ($job['statements'] as $statement) {
        $result = $connection->query($statement);
        $rows = $result === true ? [] : $result->fetch_all(MYSQLI_ASSOC);
    }
} else {
    require $job['plugin'] . '/wp-includes/database/load.php';
    $connection = new WP_MySQL_On_SQLite("mysql-on-sqlite:path={$job['file']};dbname={$job['name']}");
    $connection->setAttribute(PDO::ATTR_STRINGIFY_FETCHES, true);
    $connection->query("SET sql_mode = ''");
    foreach ($job['statements'] as $statement) {
        $rows = $connection->query($statement)->fetchAll(PDO::FETCH_ASSOC);
    }
}
echo json_encode($rows, JSON_THROW_ON_ERROR);
