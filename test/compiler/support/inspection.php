<?php
// Appended to db.php by drop-in.test.ts.
namespace {
	final class Inspection {
		public static function missing(array $classes): array {
			return array_values(array_filter($classes, fn($class) => !class_exists($class)));
		}

		/** Counts the patterns in this file. One that does not compile raises a warning. */
		public static function patterns(): int {
			preg_match_all('~\'(/(?:[^\'\\\\\n]|\\\\.)*/[ims]*D)\'~', file_get_contents(__FILE__), $literals);
			preg_match_all('~"(/(?:[^"\\\\\n]|\\\\.)*/[ims]*D)"~', file_get_contents(__FILE__), $quoted);
			$patterns = array_map(fn($literal) => strtr($literal, ['\\\\' => '\\', "\\'" => "'"]), $literals[1]);
			foreach (array_merge($patterns, array_map('stripcslashes', $quoted[1])) as $pattern) {
				preg_match($pattern, '');
			}
			return count($patterns);
		}
	}
}
