<?php
// Times db.php's SQL lexer and INI writer, and their hand-written counterparts. Prints microseconds per input, as JSON.

use Vpdb\Formats\IniReaderModule;
use Vpdb\Formats\IniWriterModule;
use Vpdb\Sql\LexerModule;

const REPEATS = 20;
const DIALECT = ['backslashEscapes' => true, 'ansiQuotes' => false];

require $argv[1];
require __DIR__ . '/hand-written.php';

function race(int $rounds, array $inputs, callable $baseline, callable $vpdb): array
{
    $samples = [];
    for ($round = 0; $round < $rounds; $round++) {
        $sides = ['baseline' => $baseline, 'vpdb' => $vpdb];
        foreach (mt_rand(0, 1) ? $sides : array_reverse($sides) as $side => $work) {
            $start = hrtime(true);
            for ($repeat = 0; $repeat < REPEATS; $repeat++) {
                foreach ($inputs as $input) {
                    $work($input);
                }
            }
            $samples[$side][] = (hrtime(true) - $start) / 1000 / REPEATS / count($inputs);
        }
    }
    return $samples;
}

$content = str_repeat("<!-- wp:paragraph -->\n<p>The \"north\" workshop’s oak was dried for two summers, and oiled twice.</p>\n<!-- /wp:paragraph -->\n\n", 8);
$statements = [
    "UPDATE `wp_options` SET `option_value` = 'A new tagline' WHERE `option_name` = 'blogdescription'",
    "INSERT INTO `wp_postmeta` (`post_id`, `meta_key`, `meta_value`) VALUES (4211, '_price', 19.5)",
    "UPDATE `wp_posts` SET `post_author` = 1, `post_content` = '" . addslashes($content) . "', `post_status` = 'publish' WHERE `ID` = 4211",
    "DELETE a, b FROM wp_options a, wp_options b /* expired */ WHERE a.option_name LIKE '\\_transient\\_%'"
        . " AND b.option_name = CONCAT('_transient_timeout_', SUBSTRING(a.option_name, 12)) AND b.option_value <= 1700000000",
];
$ini = "[0123456789ABCDEF0123456789ABCDEF]\npost_content = " . plain_quote($content) . "\n";
foreach (['date', 'date_gmt', 'title', 'excerpt', 'status', 'name', 'modified', 'modified_gmt', 'type', 'mime_type'] as $column) {
    $ini .= "post_$column = \"The post's $column\"\n";
}
$ini .= "postmeta#size = <<<serialized>>> <array>\npostmeta#size[\"width\"] = 640\npostmeta#size[\"unit\"] = \"mm\"\n";
foreach (range(1, 9) as $field) {
    $ini .= "postmeta#field_$field = \"Value $field\"\n";
}
$file = IniReaderModule::readIni($ini . "vp_term_taxonomy[0] = \"FEDCBA9876543210FEDCBA9876543210\"\n");

foreach ($statements as $sql) {
    if (plain_tokenize($sql)['keys'] !== LexerModule::tokenize($sql, DIALECT)->keys) {
        throw new LogicException("The lexers disagree on $sql");
    }
}
if (plain_write_ini($file) !== IniWriterModule::writeIni($file)) {
    throw new LogicException('The INI writers disagree.');
}

$rounds = (int) $argv[2];
echo json_encode([
    'SQL lexer' => race($rounds, $statements, fn($sql) => plain_tokenize($sql), fn($sql) => LexerModule::tokenize($sql, DIALECT)),
    'INI writer' => race($rounds, [$file], fn($file) => plain_write_ini($file), fn($file) => IniWriterModule::writeIni($file)),
]);
