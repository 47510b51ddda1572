<?php
// Serves the site whose web root the X-Root header names, so that one process can serve both sides.

$bench_root = $_SERVER['HTTP_X_ROOT'];
$bench_path = strtok($_SERVER['REQUEST_URI'], '?');
if (isset($_GET['memory'])) {
    require __DIR__ . '/peak-memory.php';
}
$_SERVER['DOCUMENT_ROOT'] = $bench_root;
$_SERVER['SCRIPT_NAME'] = $_SERVER['PHP_SELF'] = $bench_path === '/' ? '/index.php' : $bench_path;
$_SERVER['SCRIPT_FILENAME'] = $bench_path === '/work' ? __DIR__ . '/work.php' : $bench_root . $_SERVER['SCRIPT_NAME'];
unset($_SERVER['PATH_INFO']);
require $_SERVER['SCRIPT_FILENAME'];
