<?php
// Like W3 Total Cache: helpers hold the wpdb object, queries come back through query(), and reads are cached.

class Cache_Layer
{
    public $hits = 0;
    private $db;
    private $results = [];

    public function __construct($db)
    {
        $this->db = $db;
    }

    public function query($sql)
    {
        if (isset($this->results[$sql])) {
            $this->hits++;
            $this->db->last_query = $sql;
            $this->db->last_result = $this->results[$sql];
            return count($this->results[$sql]);
        }
        $answer = $this->db->below_cache($sql);
        if ($answer !== false && stripos($sql, 'SELECT') === 0) {
            $this->results[$sql] = $this->db->last_result;
        }
        return $answer;
    }

    public function insert($table, $data, $format)
    {
        return $this->db->plain_insert($table, $data, $format);
    }
}

class Layered_DB extends wpdb
{
    private $layers;
    private $is_below_cache = false;

    public function __construct()
    {
        $this->layers = [new Cache_Layer($this)];
        add_filter('layered_query_count', [$this, 'count_queries']);
        add_filter('layered_last_query', fn() => $this->last_query);
        parent::__construct(DB_USER, DB_PASSWORD, DB_NAME, DB_HOST);
    }

    public function __destruct()
    {
        $this->dbh->close();
        file_put_contents(WP_CONTENT_DIR . '/closed', "$this->last_query\n", FILE_APPEND);
    }

    public function query($query)
    {
        if (!$this->is_below_cache) {
            return $this->layers[0]->query($query);
        }
        $this->is_below_cache = false;
        return parent::query($query);
    }

    public function insert($table, $data, $format = null)
    {
        return $this->layers[0]->insert($table, $data, $format);
    }

    public function below_cache($sql)
    {
        $this->is_below_cache = true;
        return $this->query($sql);
    }

    public function plain_insert($table, $data, $format)
    {
        return parent::insert($table, $data, $format);
    }

    public function count_queries()
    {
        return $this->num_queries;
    }

    public function hits()
    {
        return $this->layers[0]->hits;
    }
}

$GLOBALS['wpdb'] = new Layered_DB();
