<?php
// Like HyperDB and LudicrousDB: no connection or credentials of its own, and `dbh` follows the last query.

class Replicated_DB extends wpdb
{
    public $hyper_servers = [];
    public $dbhs = [];
    public $dbh2host = [];
    public $open_connections = [];
    private $has_written = false;

    public function __construct()
    {
        mysqli_report(MYSQLI_REPORT_OFF);
        $this->ready = true;
    }

    public function db_connect($query = '')
    {
        $role = preg_match('/^\s*(SELECT|SHOW)/i', $query) && !$this->has_written ? 'read' : 'write';
        if (!isset($this->dbhs[$role])) {
            $name = $this->hyper_servers['global'][$role][1][0]['name'];
            $this->dbhs[$role] = new mysqli('localhost', DB_USER, DB_PASSWORD, $name, 0, explode(':', DB_HOST)[1]);
            $this->dbhs[$role]->set_charset('utf8mb4');
            $this->dbhs[$role]->query("SET sql_mode = ''");
            $this->dbh2host[$role] = $name;
            $this->open_connections[] = $role;
        }
        return $this->dbh = $this->dbhs[$role];
    }

    public function query($query)
    {
        $this->has_written = $this->has_written || !preg_match('/^\s*(SELECT|SHOW)/i', $query);
        // The connection is picked after the filter, so vpdb sees a write while `dbh` is still the replica.
        $query = apply_filters('query', $query);
        $this->flush();
        $this->last_query = $query;
        $result = $this->db_connect($query)->query($query);
        $this->num_queries++;
        $this->last_error = $this->dbh->error;
        $this->insert_id = $this->dbh->insert_id;
        while ($result instanceof mysqli_result && $row = $result->fetch_object()) {
            $this->last_result[] = $row;
        }
        return $result === false ? false : $this->dbh->affected_rows;
    }

    public function _real_escape($text)
    {
        return $this->add_placeholder_escape(addslashes($text));
    }
}

$wpdb = new Replicated_DB();
$wpdb->hyper_servers['global'] = ['write' => [1 => [['name' => DB_NAME]]], 'read' => [1 => [['name' => REPLICA_NAME]]]];
