<?php
// The PHP side of test/support/compiled-php.ts: reads calls as JSON and prints their results.

function from_wire($value) {
	if (is_string($value)) {
		return base64_decode($value);
	}
	if (!is_array($value)) {
		return $value;
	}
	$items = [];
	foreach ($value as [$key, $item]) {
		$items[from_wire($key)] = from_wire($item);
	}
	return $items;
}

function to_wire($value) {
	if (is_string($value)) {
		return base64_encode($value);
	}
	if (is_float($value)) {
		return base64_encode("float($value)");
	}
	if (is_object($value)) {
		$value = $value instanceof Generator ? iterator_to_array($value, false) : get_object_vars($value);
	}
	if (!is_array($value)) {
		return $value;
	}
	$entries = [];
	foreach ($value as $key => $item) {
		$entries[] = [to_wire($key), to_wire($item)];
	}
	return $entries;
}

error_reporting(E_ALL);
// Noted, not thrown: the code under test might catch it.
set_error_handler(static function ($level, $message, $file, $line) use (&$warning) {
	if (error_reporting() & $level) {
		$warning = $warning ?? "PHP warning: $message in $file:$line";
		return true;
	}
	return false;
});

require $argv[1];
$results = [];
foreach (json_decode(file_get_contents($argv[2] ?? 'php://stdin'), true, 4096) as [$class, $function, $arguments]) {
	try {
		$result = ['value' => to_wire($class::$function(...from_wire($arguments)))];
	} catch (Throwable $error) {
		$result = ['error' => to_wire(get_class($error) . ": {$error->getMessage()} in {$error->getFile()}:{$error->getLine()}")];
	}
	$results[] = $warning === null ? $result : ['error' => to_wire($warning)];
	$warning = null;
}
echo json_encode($results, 0, 4096);
