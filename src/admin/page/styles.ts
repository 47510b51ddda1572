/** What wp-admin's own styles leave open. */
export const STYLES = `
.vpdb .nav-tab-wrapper { margin-bottom: 16px; }
.vpdb .notice, .vpdb h2, .vpdb-card, .vpdb-status td, .vpdb .commits tr > * { overflow-wrap: anywhere; }
.vpdb .notice.inline { margin: 12px 0; }
.vpdb .avatar { border-radius: 50%; vertical-align: middle; margin-inline-end: 6px; }
.vpdb-pager, .vpdb-buttons { display: flex; flex-wrap: wrap; gap: 8px 12px; align-items: center; margin: 16px 0; }
.vpdb-toolbar { display: flex; flex-wrap: wrap; gap: 0 12px; align-items: center; justify-content: space-between; }
.vpdb-toolbar p { margin: 4px 0; }
.vpdb-toolbar form { display: flex; flex: 0 1 460px; gap: 4px; }
.vpdb-toolbar input[type="search"] { flex: 1; min-width: 0; margin: 0; }
.vpdb .vpdb-toolbar .button { margin: 0; }
.vpdb-message { white-space: pre-wrap; overflow-wrap: anywhere; }
.vpdb-facts { display: flex; flex-wrap: wrap; gap: 4px 20px; align-items: center; color: #50575e; }
.vpdb .vpdb-views { float: none; margin: 12px 0; text-align: start; }
.vpdb-badge { display: inline-block; padding: 1px 8px; border-radius: 2px; background: #f0f0f1; color: #2c3338; font-size: 12px; }
.vpdb-badge.vpdb-added { background: #d1e4dd; }
.vpdb-badge.vpdb-deleted { background: #facfd2; }

.vpdb .commits .column-author, .vpdb .commits .column-site { width: 12%; }
.vpdb .commits .column-date { width: 15%; }
.vpdb .commits .column-things { width: 16%; }
.vpdb .commits .column-environment { width: 10%; }
.vpdb .commits .column-author img { float: none; }
.vpdb-byline { display: none; color: #50575e; font-weight: 400; }
.vpdb .commits .vpdb-shown > * { background: #f0f6fc; }
.js .vpdb .commits .vpdb-folded:not(.vpdb-shown) { display: none; }

.vpdb-card { margin: 0 0 16px; border: 1px solid #c3c4c7; background: #fff; }
.vpdb-card > header { display: flex; flex-wrap: wrap; gap: 4px 10px; align-items: baseline; padding: 10px 12px; border-bottom: 1px solid #dcdcde; }
.vpdb-card h3 { margin: 0; font-size: 14px; }
.vpdb-card-link { margin-inline-start: auto; }
.vpdb-card-body { padding: 6px 12px; }
.vpdb-card summary { padding: 6px 0; cursor: pointer; color: #50575e; }
.vpdb-field { display: grid; grid-template-columns: 170px minmax(0, 1fr); gap: 2px 12px; padding: 4px 0; }
.vpdb-field-name { padding-top: 8px; }
.vpdb-field-name code { font-size: 12px; }
.vpdb table.diff { white-space: normal; }
.vpdb table.diff td { font-size: 13px; white-space: pre-wrap; }
.vpdb table.diff :is(td, del, ins) { word-break: normal; }
.vpdb table.diff td.vpdb-gap { padding: 2px; background: #f6f7f7; color: #50575e; font-family: inherit; text-align: center; }
.vpdb-sides { display: grid; grid-template-columns: 1fr 1fr; gap: 4px 12px; }
.vpdb-sides label { display: flex; gap: 4px; align-items: center; margin: 6px 0; padding: 8px; font-weight: 600; }
.vpdb-sides input[type="radio"] { flex: none; margin-block: 0; }
.vpdb-sides .vpdb-ours { background: #fcf0f1; }
.vpdb-sides .vpdb-theirs { background: #edfaef; }

.vpdb-status th { width: 170px; vertical-align: top; font-weight: 600; }
.vpdb-status td { position: relative; padding-inline-start: 36px; }
.vpdb-status td .dashicons { position: absolute; inset-inline-start: 8px; }
.vpdb-status td p, .vpdb-status td ul { margin-block: 6px 0; }
.vpdb-good { color: #008a20; }
.vpdb-recommended { color: #bd8600; }
.vpdb-critical { color: #d63638; }

@media screen and (max-width: 782px) {
  .vpdb-field { grid-template-columns: minmax(0, 1fr); }
  .vpdb table.diff, .vpdb table.diff tbody, .vpdb table.diff tr, .vpdb table.diff td { display: block; }
  .vpdb table.diff td:not([class]), .vpdb .diff-context + .diff-context { display: none; }
  .vpdb table.diff :is(.diff-addedline, .diff-deletedline) { min-height: 20px; }
  .vpdb .commits tr:not(.is-expanded) .vpdb-byline { display: block; }
  .vpdb-status th, .vpdb-status td { display: block; width: auto; }
  .vpdb-status th { padding-bottom: 0; }
}
`;
