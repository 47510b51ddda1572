// Constants that a site may define in wp-config.php.

export function textSetting(name: string): string | null {
  const value = defined(name) ? constant(name) : null;
  return typeof value === 'string' && value !== '' ? value : null;
}

export function numberSetting(name: string, fallback: number): number {
  const value = defined(name) ? constant(name) : null;
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\d{1,18}$/.test(value) ? parseInt(value, 10) : fallback;
}

export function switchSetting(name: string, fallback: boolean): boolean {
  const value = defined(name) ? constant(name) : null;
  if (typeof value === 'boolean') return value;
  if (typeof value === 'number') return value !== 0;
  return typeof value === 'string' ? !/^(?:|0|false|off|no)$/i.test(value) : fallback;
}

// WordPress defines these two only after the drop-in has started.

export function pluginsFolder(): string {
  return textSetting('WP_PLUGIN_DIR') ?? `${WP_CONTENT_DIR}/plugins`;
}

export function mustUsePluginsFolder(): string {
  return textSetting('WPMU_PLUGIN_DIR') ?? `${WP_CONTENT_DIR}/mu-plugins`;
}
