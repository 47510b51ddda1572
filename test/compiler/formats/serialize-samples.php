<?php
// Prints what PHP's serialize() makes of seeded random values, one a line in base64.

class Base
{
    private $own = 1;
    protected $shared;
    public $open;

    public function __construct($shared, $open)
    {
        $this->shared = $shared;
        $this->open = $open;
    }
}

class Derived extends Base
{
    private $own = 2;
}

class Packed implements Serializable
{
    public function serialize()
    {
        return random_text();
    }

    public function unserialize($data)
    {
    }
}

function random_text()
{
    $text = '';
    for ($length = mt_rand(0, 8); $length > 0; $length--) {
        $text .= mt_rand(0, 1) ? chr(mt_rand(0, 255)) : ['";', '}', ']', ' = ', "\r\n", '<<', '7'][mt_rand(0, 6)];
    }
    return $text;
}

function random_value($depth)
{
    switch (mt_rand(0, $depth < 4 ? 11 : 5)) {
        case 0: return [null, true, false, PHP_INT_MIN, PHP_INT_MAX, 2.0, -0.0, INF, NAN][mt_rand(0, 8)];
        case 1: return mt_rand(-100, 100);
        case 2: return mt_rand(-9, 9) / 3 * 10 ** mt_rand(-300, 300);
        case 3: return new Packed();
        case 4:
        case 5: return random_text();
        case 6: return serialize(random_value($depth + 1));
        case 7: return new Derived(random_value($depth + 1), random_value($depth + 1));
        case 8:
            $object = (object) random_array($depth + 1);
            $shared = random_value($depth + 1);
            return [$object, $object, &$shared, &$shared];
        default: return random_array($depth + 1);
    }
}

function random_array($depth)
{
    $array = [];
    for ($count = mt_rand(0, 4); $count > 0; $count--) {
        $array[mt_rand(0, 1) ? random_text() : mt_rand(-2, 9)] = random_value($depth);
    }
    return $array;
}

mt_srand(1);
for ($count = 0; $count < 1000; $count++) {
    echo base64_encode(serialize(random_value(0))), "\n";
}
