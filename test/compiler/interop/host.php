<?php
// Stands in for the PHP code around the drop-in. Its declarations are at the top of guest.ts.

const HOST_NAME = 'host';

class Host_Table {
	const LIMIT = 20;
	public static $instances = 0;
	public $rows = [];
	protected $secret = 'protected';

	public function __construct($first) {
		self::$instances++;
		$this->rows[] = $first;
	}

	public function insert($row, $format = null) {
		return [$row, $format];
	}

	public function update($row, $where, $format = null) {
		return func_get_args();
	}

	public function count($precisely = false) {
		return 0;
	}
}

function host_fill(&$target) {
	$target = 'filled';
}

function host_values() {
	return [7 => 'seven', 'list' => [1, 2], 'float' => 1.5, 'object' => new Host_Table('row')];
}

function host_run($callback) {
	return $callback(null, 'extra');
}

function host_same($first, $second) {
	return $first === $second;
}

function taken_name() {
	return 'the host got there first';
}

function host_print_of($callback) {
	ob_start();
	$callback();
	return ob_get_clean();
}
