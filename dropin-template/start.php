<?php
namespace {
	$vpdb_parent = \Vpdb\Main\parentDropIn();
	if ($vpdb_parent !== null) {
		require_once $vpdb_parent;
	}
	\Vpdb\Main\start(__FILE__);
}
