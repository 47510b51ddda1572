<?php
/**
 * Plugin Name: vpdb
 * Description: Version control for the WordPress database. Every change becomes a readable Git commit.
 * Version: VPDB_VERSION
 * Requires at least: 6.1
 * Requires PHP: 7.4
 * License: GPL-2.0-or-later
 *
 * Copy this file to wp-content/db.php. Run `php wp-content/db.php --help` for its commands.
 * It is compiled from TypeScript, so changes belong in the source.
 */
