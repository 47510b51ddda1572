import v8 from 'node:v8';

export const PHP_SAPI = 'cli';
export const PHP_INT_MAX = Number.MAX_SAFE_INTEGER;
export const PHP_OS_FAMILY = 'Linux';
export const GLOBALS = new Map();
export const _SERVER = new Map();

export const defined = (name) => name in globalThis;
export const constant = (name) => globalThis[name];
export const function_exists = (name) => typeof globalThis[name] === 'function';
export const class_exists = function_exists;
export const is_array = (value) => value instanceof Map || Array.isArray(value) || value?.constructor === Object;
export const is_callable = (value) => typeof value === 'function' || (typeof value === 'string' && function_exists(value));
export const call_user_func = (callable, ...parameters) => (
  (typeof callable === 'string' ? globalThis[callable] : callable)(...parameters)
);
export const time = () => Math.floor(Date.now() / 1000);
export const usleep = (microseconds) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, microseconds / 1000);

// Not PHP's format: all that src/ relies on is that its own values come back.
export const serialize = (value) => v8.serialize(value).toString('latin1');

export function unserialize(bytes) {
  try {
    return v8.deserialize(Buffer.from(bytes, 'latin1'));
  } catch {
    return false;
  }
}

export function error_log(message) {
  console.error(message);
  return true;
}
