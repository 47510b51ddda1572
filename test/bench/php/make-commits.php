<?php
// Adds small commits to a store with db.php's own Git code: two of three retitle a post, and the third sets an option.
// Prints the VPID of the post that was edited last.

use Vpdb\Git\Repository;
use Vpdb\Git\TreeEditor;

const COMMITS_PER_PACK = 2000;
const WOODS = ['walnut', 'oak', 'ash', 'beech', 'cherry', 'elm', 'maple', 'pine', 'larch', 'yew'];
const AUTHORS = ['Ann', 'Bob', 'Cleo', 'Dev', 'Eve', 'Finn', 'Gus'];

[, $drop_in, $store, $count] = $argv;
require $drop_in;

function files_in(TreeEditor $tree, string $folder): array
{
    $paths = [];
    foreach ($tree->list($folder) as $shard) {
        foreach ($tree->list("$folder/{$shard['name']}") as $file) {
            $paths[] = "$folder/{$shard['name']}/{$file['name']}";
        }
    }
    return $paths;
}

function set_field(TreeEditor $tree, string $path, string $field, string $value): void
{
    $tree->put($path, preg_replace("/^$field = .*/m", "$field = \"$value\"", $tree->read($path), 1));
}

$repository = Repository::open("$store/.git");
$first = $head = $repository->refs->read('refs/heads/main');
$tree = new TreeEditor($repository->objects, $repository->readCommit($head)['tree']);
$posts = files_in($tree, 'wp-content/vpdb/posts');
$options = array_values(preg_grep('~/(blogname|blogdescription|date_format|time_format)\.ini$~', files_in($tree, 'wp-content/vpdb/options')));
mt_srand(1);

for ($left = (int) $count - 1; $left >= 0; $left--) {
    $repository->objects->beginPack();
    if ($left % 3 === 2) {
        $path = $options[mt_rand(0, count($options) - 1)];
        $name = basename($path, '.ini');
        set_field($tree, $path, 'option_value', "Value $left");
        $message = "[VP] Updated option '$name'\n\nVP-Action: option/update/$name\n";
    } else {
        $path = $posts[mt_rand(0, count($posts) - 1)];
        $vpid = basename($path, '.ini');
        $title = 'Table, ' . WOODS[$left % count(WOODS)] . " $left";
        set_field($tree, $path, 'post_title', $title);
        $message = "[VP] Updated post '$title'\n\nVP-Action: post/update/$vpid\n"
            . "VP-Post-Title: $title\nVP-Post-Type: post\nVP-Post-UpdatedProperties: post_title\n";
    }
    $author = AUTHORS[$left % count(AUTHORS)];
    $signature = ['name' => $author, 'email' => strtolower($author) . '@example.com', 'time' => time() - 300 * $left, 'zone' => '+0000'];
    $head = $repository->writeCommit([
        'tree' => $tree->write(),
        'parents' => [$head],
        'author' => $signature,
        'committer' => $signature,
        'message' => "$message\nX-VP-Version: 0.1.0\nX-VP-Environment: default\n",
    ]);
    if ($left % COMMITS_PER_PACK === 0) {
        $repository->objects->finishPack();
    }
}

foreach (['refs/heads/main', 'refs/vpdb/applied'] as $ref) {
    $repository->refs->update($ref, $head, $first);
}
echo $vpid;
