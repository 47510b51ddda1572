import { fieldsOf } from '../platform/object-fields';

/** Deep enough for a callback in `$wp_filter`, and for a helper that a helper of the parent holds. */
const DEEPEST = 7;
/** A longer array is data, such as a grammar or a configuration. */
const LONGEST_ARRAY = 200;

/**
 * Makes an instance of our subclass stand in for the object that a parent drop-in has made. PHP cannot change an
 * object's class, and the parent's constructor has connected already, with arguments that only its drop-in knows.
 */
export class Successor {
  private readonly visited = new Set<number>();
  private changes = 0;

  private constructor(
    private readonly original: wpdb,
    private readonly copy: wpdb,
  ) {}

  static of(original: wpdb): wpdb {
    const copy = new ReflectionClass('Vpdb\\Proxy\\TrackingDatabase').newInstanceWithoutConstructor() as wpdb;
    for (const field of fieldsOf(original)) field.setValue(copy, field.getValue(original));
    // Its destructor, if it has one, would close the connection that the copy now uses.
    GLOBALS.set('vpdb_parent_wpdb', original);
    const successor = new Successor(original, copy);
    successor.redirectFields(copy, 0);
    successor.redirected(GLOBALS.get('wp_filter'), 0);
    return copy;
  }

  /** The parent's destructor runs once, on its own object, which therefore gets the state that the request ended with. */
  static handBack(copy: wpdb): void {
    const original = GLOBALS.get('vpdb_parent_wpdb');
    if (!(original instanceof wpdb) || !method_exists(original, '__destruct')) return;
    for (const field of fieldsOf(original)) {
      if (field.isInitialized(copy)) assign(field, original, field.getValue(copy));
    }
  }

  /** Helpers and hooks that held on to the original would write past us, and leave their results where nobody looks. */
  private redirected(value: unknown, depth: number): unknown {
    if (is_array(value)) {
      return depth > DEEPEST || value.size > LONGEST_ARRAY
        ? value
        : array_map((entry) => this.redirected(entry, depth + 1), value);
    }
    if (!is_object(value)) return value;
    const isOriginal = value === this.original;
    if (isOriginal || (value instanceof Closure && this.isBoundToOriginal(value))) {
      this.changes++;
      return value instanceof Closure ? value.bindTo(this.copy) : this.copy;
    }
    if (depth <= DEEPEST) this.redirectFields(value, depth);
    return value;
  }

  private isBoundToOriginal(closure: Closure): boolean {
    return new ReflectionFunction(closure).getClosureThis() === this.original;
  }

  private redirectFields(object: unknown, depth: number): void {
    if (this.visited.has(spl_object_id(object)) || new ReflectionObject(object).isInternal()) return;
    this.visited.add(spl_object_id(object));
    for (const field of fieldsOf(object)) {
      if (field.name === 'dbh') continue;
      const before = this.changes;
      const value = this.redirected(field.getValue(object), depth + 1);
      if (this.changes > before && value !== field.getValue(object)) field.setValue(object, value);
    }
  }
}

function assign(field: ReflectionProperty, object: unknown, value: unknown): void {
  try {
    field.setValue(object, value);
  } catch {
    // It is readonly, and so has that value already.
  }
}
