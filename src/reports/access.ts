/** One capability covers reading and undoing: history shows every table, and an undo can bring back any user or role. */
export function historyCapability(): string {
  const standard = is_multisite() ? 'manage_network_options' : 'manage_options';
  const chosen = apply_filters('vp_history_capability', standard);
  return typeof chosen === 'string' && chosen !== '' ? chosen : standard;
}

export function maySeeHistory(): boolean {
  return current_user_can(historyCapability());
}
