<?php

/** The few string, list and pattern operations that no single PHP function does as JavaScript does. */
final class Runtime {
	public static function byteAt(string $text, int $offset): ?string {
		return $offset < 0 ? null : ($text[$offset] ?? null);
	}

	public static function slice(string $text, int $start, int $end): string {
		if ($start < 0) {
			$start = \max(0, \strlen($text) + $start);
		}
		if ($end < 0) {
			$end += \strlen($text);
		}
		return $end > $start ? (string) \substr($text, $start, $end - $start) : '';
	}

	public static function substring(string $text, int $start, ?int $end = null): string {
		$start = \max(0, $start);
		$end = \max(0, $end ?? \strlen($text));
		return (string) \substr($text, \min($start, $end), \abs($end - $start));
	}

	public static function indexOf(string $text, string $needle, ?int $from = 0): int {
		if ($from === null || $from < 0) {
			$from = 0;
		} elseif ($from > \strlen($text)) {
			$from = \strlen($text);
		}
		$position = $needle === '' ? $from : \strpos($text, $needle, $from);
		return $position === false ? -1 : $position;
	}

	public static function lastIndexOf(string $text, string $needle, ?int $from = null): int {
		$last = \strlen($text) - \strlen($needle);
		$from = \min(\max($from ?? $last, 0), $last);
		if ($last < 0 || $needle === '') {
			return \max($from, -1);
		}
		$position = \strrpos($text, $needle, $from - \strlen($text));
		return $position === false ? -1 : $position;
	}

	public static function startsWith(string $text, string $prefix, int $from): bool {
		return (string) \substr($text, $from < 0 ? 0 : $from, \strlen($prefix)) === $prefix;
	}

	public static function endsWith(string $text, string $suffix): bool {
		return $suffix === '' || \substr($text, -\strlen($suffix)) === $suffix;
	}

	public static function split(string $text, string $separator): array {
		if ($separator !== '') {
			return \explode($separator, $text);
		}
		return $text === '' ? [] : \str_split($text);
	}

	/** @param string|\Closure $replacement */
	public static function replaceText(string $text, string $search, $replacement, bool $all): string {
		if ($all && $search !== '' && \is_string($replacement) && \strpos($replacement, '$') === false) {
			return \str_replace($search, $replacement, $text);
		}
		$result = '';
		$done = 0;
		$position = self::indexOf($text, $search);
		while ($position !== -1) {
			$inserted = \is_string($replacement) ? self::expand($replacement, [$search], $position, $text) : $replacement($search);
			$result .= \substr($text, $done, $position - $done) . $inserted;
			$done = $position + \strlen($search);
			$next = \max($done, $position + 1);
			$position = $all && $next <= \strlen($text) ? self::indexOf($text, $search, $next) : -1;
		}
		return $result . \substr($text, $done);
	}

	/** Fills in the dollar signs of a replacement. */
	private static function expand(string $template, array $captures, int $position, string $text): string {
		if (\strpos($template, '$') === false) {
			return $template;
		}
		$values = [
			'$$' => '$',
			'$&' => $captures[0],
			'$`' => (string) \substr($text, 0, $position),
			"\$'" => (string) \substr($text, $position + \strlen($captures[0])),
		];
		foreach (\array_slice($captures, 1, null, true) as $number => $capture) {
			$values['$' . $number] = $values[\sprintf('$%02d', $number)] = (string) $capture;
		}
		return \strtr($template, $values);
	}

	public static function text($value): string {
		if ($value instanceof \Throwable) {
			return 'Error: ' . $value->getMessage();
		}
		if ($value === null || \is_bool($value)) {
			return \json_encode($value);
		}
		return \is_scalar($value) ? (string) $value : '[object Object]';
	}

	/** A cast alone would read "1e3" as 1000. */
	public static function parseInt(string $text): int {
		return (int) \substr($text, 0, \strcspn($text, '.eE'));
	}

	public static function isSafeInteger($value): bool {
		return \is_int($value) && \abs($value) <= 9007199254740991;
	}

	public static function inRadix(int $value, int $radix): string {
		return ($value < 0 ? '-' : '') . \base_convert((string) \abs($value), 10, $radix);
	}

	/** Rounds the exact binary value, a half upward; number_format() rounds twice. */
	public static function toFixed(float $value, int $digits = 0): string {
		[$whole, $fraction] = \explode('.', \sprintf('%.53F', \abs($value)));
		$scaled = (int) ($whole . \substr($fraction, 0, $digits)) + ($fraction[$digits] >= '5' ? 1 : 0);
		$text = \str_pad((string) $scaled, $digits + 1, '0', \STR_PAD_LEFT);
		return ($value < 0 ? '-' : '') . ($digits === 0 ? $text : \substr_replace($text, '.', -$digits, 0));
	}

	public static function cause(?array $options): ?\Throwable {
		$cause = $options['cause'] ?? null;
		return $cause instanceof \Throwable ? $cause : null;
	}

	public static function isList($value): bool {
		return \is_array($value) && \array_keys($value) === \array_keys(\array_values($value));
	}

	public static function at(array $list, int $position) {
		return $list[$position < 0 ? \count($list) + $position : $position] ?? null;
	}

	public static function with(array $list, int $position, $value): array {
		$position += $position < 0 ? \count($list) : 0;
		if (!\array_key_exists($position, $list)) {
			throw new \RangeException('Invalid index');
		}
		$list[$position] = $value;
		return $list;
	}

	public static function sliceList(array $list, int $start, ?int $end): array {
		$start = $start < 0 ? \max(0, \count($list) + $start) : $start;
		return \array_slice($list, $start, $end === null || $end < 0 ? $end : \max(0, $end - $start));
	}

	public static function position(array $list, $value, int $from = 0): int {
		$position = \array_search($value, $from === 0 ? $list : \array_slice($list, $from, null, true), true);
		return $position === false ? -1 : $position;
	}

	public static function lastPosition(array $list, $value): int {
		return self::position(\array_reverse($list, true), $value);
	}

	public static function findIndex(array $list, callable $test): int {
		foreach ($list as $position => $item) {
			if ($test($item, $position)) {
				return $position;
			}
		}
		return -1;
	}

	public static function findLastIndex(array $list, callable $test): int {
		return self::findIndex(\array_reverse($list, true), $test);
	}

	public static function find(array $list, callable $test) {
		return $list[self::findIndex($list, $test)] ?? null;
	}

	public static function findLast(array $list, callable $test) {
		return $list[self::findLastIndex($list, $test)] ?? null;
	}

	public static function some(array $list, callable $test): bool {
		return self::findIndex($list, $test) !== -1;
	}

	public static function every(array $list, callable $test): bool {
		foreach ($list as $position => $item) {
			if (!$test($item, $position)) {
				return false;
			}
		}
		return true;
	}

	/** Keeps equal items in order, which usort() does only since PHP 8. */
	public static function sorted(array $list, callable $compare): array {
		if (\PHP_VERSION_ID >= 80000) {
			\usort($list, $compare);
			return $list;
		}
		$positions = \array_keys($list);
		\usort($positions, fn($a, $b) => $compare($list[$a], $list[$b]) ?: $a - $b);
		return \array_map(fn($position) => $list[$position], $positions);
	}

	public static function sortedStrings(array $list): array {
		\sort($list, \SORT_STRING);
		return $list;
	}

	public static function entries(array $map, bool $hasStringKeys): array {
		$entries = [];
		foreach ($map as $key => $value) {
			$entries[] = [$hasStringKeys ? (string) $key : $key, $value];
		}
		return $entries;
	}

	public static function delete(array &$map, $key): bool {
		$found = \array_key_exists($key, $map);
		unset($map[$key]);
		return $found;
	}

	public static function pattern(string $source, string $modifiers): string {
		// Escapes map to themselves so that they are skipped. Before PHP 8.2, a pattern cannot hold a NUL byte.
		$escapes = ['\\\\' => '\\\\', '\/' => '\/', '/' => '\/', "\0" => '\x00', "\\\0" => '\x00'];
		return '/(*ANYCRLF)' . \strtr($source, $escapes) . '/' . $modifiers;
	}

	/** PCRE gives up at its limits. That must not pass for "no match". */
	private static function checked($result) {
		if ($result === false || $result === null) {
			throw new \RuntimeException('A regular expression failed with PCRE error ' . \preg_last_error());
		}
		return $result;
	}

	public static function test(string $pattern, string $text): bool {
		$result = \preg_match($pattern, $text);
		return $result === 1 || ($result === false && self::checked($result));
	}

	/** A match holds its groups by number and name, and its offset under "@index". */
	private static function toMatch(array $groups): array {
		$match = ['@index' => $groups[0][1]];
		foreach ($groups as $key => $group) {
			$match[$key] = $group[0];
		}
		return $match;
	}

	public static function captures(?array $match): ?array {
		return $match === null ? null : \array_filter($match, 'is_int', \ARRAY_FILTER_USE_KEY);
	}

	public static function match(string $pattern, string $text): ?array {
		$found = self::checked(\preg_match($pattern, $text, $groups, \PREG_OFFSET_CAPTURE | \PREG_UNMATCHED_AS_NULL));
		return $found === 1 ? self::toMatch($groups) : null;
	}

	public static function matchAll(string $pattern, string $text): array {
		self::checked(\preg_match_all($pattern, $text, $all, \PREG_SET_ORDER | \PREG_OFFSET_CAPTURE | \PREG_UNMATCHED_AS_NULL));
		return \array_map([self::class, 'toMatch'], $all);
	}

	public static function matchedTexts(string $pattern, string $text): ?array {
		return self::checked(\preg_match_all($pattern, $text, $all)) > 0 ? $all[0] : null;
	}

	public static function replace(string $text, string $pattern, string $replacement, int $limit): string {
		return \preg_replace($pattern, $replacement, $text, $limit) ?? self::checked(null);
	}

	public static function replaceMatches(string $text, string $pattern, \Closure $replace, int $limit): string {
		return \preg_replace_callback($pattern, static fn($groups) => $replace($groups[0]), $text, $limit) ?? self::checked(null);
	}

	/** @param string|\Closure $replacement */
	public static function replaceWith(string $text, string $pattern, $replacement, int $limit): string {
		$replace = static function (array $groups) use ($replacement, $text): string {
			$captures = [];
			for ($number = 0; isset($groups[$number]); $number++) {
				$captures[] = $groups[$number][0];
			}
			$position = $groups[0][1];
			return \is_string($replacement)
				? self::expand($replacement, $captures, $position, $text)
				: $replacement(...$captures, ...[$position, $text]);
		};
		$flags = \PREG_OFFSET_CAPTURE | \PREG_UNMATCHED_AS_NULL;
		return self::checked(\preg_replace_callback($pattern, $replace, $text, $limit, $count, $flags));
	}

	/** Unlike preg_split(), does not split at an empty match beside another split or at either end. */
	public static function splitByPattern(string $pattern, string $text): array {
		if ($text === '') {
			return self::test($pattern, '') ? [] : [''];
		}
		$parts = [];
		$done = 0;
		foreach (self::matchAll($pattern, $text) as $match) {
			$start = $match['@index'];
			if ($match[0] !== '' || ($start > $done && $start < \strlen($text))) {
				\array_push($parts, \substr($text, $done, $start - $done), ...\array_slice(self::captures($match), 1));
				$done = $start + \strlen($match[0]);
			}
		}
		$parts[] = (string) \substr($text, $done);
		return $parts;
	}
}
