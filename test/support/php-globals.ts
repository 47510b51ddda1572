// Lets the WordPress-free parts of src/ run in Node: every export of php-functions/ becomes a global.
for (const functions of Object.values(import.meta.glob('./php-functions/*.ts', { eager: true }))) {
  Object.assign(globalThis, functions);
}
