export { createSite, engines } from './site/create-site.ts';
export { installWordPress } from './site/install-wordpress.ts';
export type { Site } from './site/site.ts';
