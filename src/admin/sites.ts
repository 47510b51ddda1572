import { t } from './words';

/** A site of the network, by its address. */
export function siteName(siteId: number): string {
  const site = get_site(siteId);
  return site === null ? t('Site %s (deleted)', `${siteId}`) : `${site.domain}${site.path}`.replace(/\/$/, '');
}
