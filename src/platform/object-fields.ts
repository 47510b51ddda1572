/** Those that hold a value, private ones of its ancestors included. */
export function fieldsOf(object: unknown): readonly ReflectionProperty[] {
  const fields: ReflectionProperty[] = [];
  let isOwnClass = true;
  for (let type: ReflectionClass | false = new ReflectionObject(object); type !== false; type = type.getParentClass()) {
    for (const field of type.getProperties()) {
      if (field.isStatic() || (!isOwnClass && !field.isPrivate())) continue;
      if (PHP_VERSION_ID < 80100) field.setAccessible(true);
      if (field.isInitialized(object)) fields.push(field);
    }
    isOwnClass = false;
  }
  return fields;
}
