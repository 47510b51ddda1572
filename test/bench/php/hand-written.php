<?php
// The baselines for the compiler: plain loops that give the same answers as db.php on the benchmark's inputs.
// They leave out what those inputs lack, such as variables, hexadecimal literals, objects and invalid UTF-8.

function plain_tokenize(string $sql): array
{
    $word_bytes = 'etaoinsrpdlcumhgfbwyvkxjqz_ETAOINSRPDLCUMHGFBWYVKXJQZ0123456789$';
    $keys = $starts = $ends = $open = $closers = [];
    $length = strlen($sql);
    $key = '';
    for ($start = strspn($sql, " \n\t\r"); $start < $length; $start = $end + strspn($sql, " \n\t\r", $end)) {
        $byte = $sql[$start];
        $code = ord($byte);
        $end = $start + 1;
        if (($code >= 65 && $code <= 90) || ($code >= 97 && $code <= 122) || $code === 95) {
            $end += strspn($sql, $word_bytes, $end);
            $key = $key === '.' || ($sql[$end] ?? '') === '.' ? '<name>' : strtoupper(substr($sql, $start, $end - $start));
        } elseif ($byte === "'" || $byte === '"' || $byte === '`') {
            while (($end += strcspn($sql, "$byte\\", $end)) < $length && ($sql[$end] === '\\' || ($sql[$end + 1] ?? '') === $byte)) {
                $end += 2;
            }
            $end++;
            $key = $byte === '`' ? '<name>' : '<string>';
        } elseif ($code >= 48 && $code <= 57) {
            $end += strspn($sql, '0123456789', $end);
            $key = '<integer>';
            if (($sql[$end] ?? '') === '.') {
                $end += 1 + strspn($sql, '0123456789', $end + 1);
                $key = '<decimal>';
            }
        } elseif ($byte === '/' && ($sql[$end] ?? '') === '*') {
            $end = strpos($sql, '*/', $end + 1) + 2;
            continue;
        } else {
            if ($byte === '(') {
                $open[] = count($keys);
            } elseif ($byte === ')') {
                $closers[array_pop($open)] = count($keys);
            } elseif ($byte === '<' || $byte === '>' || $byte === '!') {
                $end += strspn($sql, '=>', $end);
            }
            $key = substr($sql, $start, $end - $start);
        }
        $keys[] = $key;
        $starts[] = $start;
        $ends[] = $end;
    }
    return ['keys' => $keys, 'starts' => $starts, 'ends' => $ends, 'closers' => $closers];
}

function plain_quote(string $text): string
{
    if (!preg_match('/[^\t\n !#-\[\]-~]/', $text)) {
        return "\"$text\"";
    }
    if (preg_match('/[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]/u', $text) !== 0) {
        throw new InvalidArgumentException('The baseline writes only text.');
    }
    return '"' . str_replace(['\\', '"', "\r"], ['\\\\', '\\"', '\\r'], $text) . '"';
}

function plain_node(string $path, string $marker, array $node): string
{
    if ($node['type'] !== 'array') {
        return "$path = $marker" . ($node['type'] === 'string' ? plain_quote($node['text']) : $node['text']) . "\n";
    }
    $text = "$path = $marker<array>\n";
    foreach ($node['entries'] as $entry) {
        $text .= plain_node($path . '[' . ($entry['integerKey'] ? $entry['key'] : plain_quote($entry['key'])) . ']', '', $entry['node']);
    }
    return $text;
}

function plain_write_ini(array $file): string
{
    $text = "[{$file['id']}]\n";
    foreach ($file['fields'] as $key => $value) {
        $name = preg_match('/^[\w#.:<>-]+$/D', $key) ? $key : plain_quote($key);
        if (is_array($value)) {
            $text .= plain_node($name, '<<<serialized>>> ', $value['root']);
        } else {
            $text .= "$name = " . ($value === null ? '<null>' : plain_quote($value)) . "\n";
        }
    }
    ksort($file['links'], SORT_STRING);
    foreach ($file['links'] as $name => $links) {
        foreach ($links as $index => $link) {
            $text .= "{$name}[$index] = " . plain_quote($link['target']) . "\n";
        }
    }
    return $text;
}
