/** What wp-admin's own styles leave open. */
export const STYLES = `
.vpdb .nav-tab-wrapper { margin-bottom: 16px; }
.vpdb .notice { overflow-wrap: anywhere; }
.vpdb-pager { display: flex; gap: 12px; align-items: center; margin: 16px 0; }
`;
