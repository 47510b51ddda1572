<?php
// Runs statements without WordPress. Each line of input is a job, which gets a new connection and one line of JSON as its answer.

function last_rows(array $job): array
{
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
        require_once $job['plugin'] . '/wp-includes/database/load.php';
        $connection = new WP_MySQL_On_SQLite("mysql-on-sqlite:path={$job['file']};dbname={$job['name']}");
        $connection->setAttribute(PDO::ATTR_STRINGIFY_FETCHES, true);
        $connection->query("SET sql_mode = ''");
        foreach ($job['statements'] as $statement) {
            $rows = $connection->query($statement)->fetchAll(PDO::FETCH_ASSOC);
        }
    }
    return $rows;
}

function answer(string $line): string
{
    try {
        return json_encode(['rows' => last_rows(json_decode($line, true))], JSON_THROW_ON_ERROR);
    } catch (Throwable $error) {
        return json_encode(['error' => (string) $error], JSON_INVALID_UTF8_SUBSTITUTE);
    }
}

while (($line = fgets(STDIN)) !== false) {
    $answer = answer($line);
    // The SQLite driver refers to itself, so only this closes its connection.
    gc_collect_cycles();
    echo $answer, "\n";
}
