// wp-env asks WordPress.org for the latest version even when it is given a core. Without DNS it reads its cache instead.
import dns from 'node:dns';

dns.promises.resolve = () => Promise.reject(new Error('Offline'));
