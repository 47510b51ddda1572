namespace {
    \Vpdb\Main\start(__FILE__);
}
