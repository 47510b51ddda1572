<?php
// Destructors run after all shutdown functions, so this sees the drop-in's last work too.

$bench_peak_memory = new class {
    public function __destruct()
    {
        printf("\npeak memory: %d used, %d allocated\n", memory_get_peak_usage(), memory_get_peak_usage(true));
    }
};
