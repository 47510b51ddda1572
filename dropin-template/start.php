<?php
namespace {
	$vpdb_start = static function () {
		global $wpdb;
		$vpdb_parent = \Vpdb\Main\parentDropIn();
		if ($vpdb_parent !== null) {
			require_once $vpdb_parent;
		}
		\Vpdb\Main\start(__FILE__);
	};
	if (class_exists('wpdb', false)) {
		$vpdb_start();
	} elseif ($vpdb_script = \Vpdb\Main\script(__FILE__, $vpdb_start)) {
		require_once $vpdb_script->loader;
		$vpdb_script->run();
	}
}
