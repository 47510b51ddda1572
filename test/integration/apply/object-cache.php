<?php
// WordPress's own cache, written through to Redis so that it outlives the request.

require_once ABSPATH . WPINC . '/class-wp-object-cache.php';

class Redis_Test_Cache extends WP_Object_Cache {
    private $redis;

    public function __construct() {
        parent::__construct();
        $this->redis = new Redis();
        $this->redis->connect(REDIS_SOCKET);
    }

    public function get($key, $group = 'default', $force = false, &$found = null) {
        $stored = $this->redis->get($this->name($key, $group));
        $found = $stored !== false;
        return $found ? unserialize($stored) : false;
    }

    public function set($key, $data, $group = 'default', $expire = 0) {
        return $this->redis->set($this->name($key, $group), serialize($data));
    }

    public function delete($key, $group = 'default', $deprecated = false) {
        return $this->redis->del($this->name($key, $group)) > 0;
    }

    public function flush() {
        return $this->redis->flushDB();
    }

    protected function _exists($key, $group) {
        return $this->redis->exists($this->name($key, $group)) > 0;
    }

    private function name($key, $group) {
        return ($group ?: 'default') . ":$key";
    }
}

function wp_cache_init() { $GLOBALS['wp_object_cache'] = new Redis_Test_Cache(); }
function wp_cache_get($key, $group = '', $force = false, &$found = null) { return $GLOBALS['wp_object_cache']->get($key, $group, $force, $found); }
function wp_cache_set($key, $data, $group = '', $expire = 0) { return $GLOBALS['wp_object_cache']->set($key, $data, $group); }
function wp_cache_add($key, $data, $group = '', $expire = 0) { return $GLOBALS['wp_object_cache']->add($key, $data, $group); }
function wp_cache_replace($key, $data, $group = '', $expire = 0) { return $GLOBALS['wp_object_cache']->replace($key, $data, $group); }
function wp_cache_delete($key, $group = '') { return $GLOBALS['wp_object_cache']->delete($key, $group); }
function wp_cache_flush() { return $GLOBALS['wp_object_cache']->flush(); }
function wp_cache_close() { return true; }
function wp_cache_add_global_groups($groups) {}
function wp_cache_add_non_persistent_groups($groups) {}
