import type { HttpClient } from '../wordpress/http-client.ts';

const paragraphs = (...texts: string[]) => texts.map((text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`).join('\n\n');

/** What an editor might do in a first few minutes, one request each. */
export async function makeSampleEdits(admin: HttpClient): Promise<void> {
  const send = async (method: string, route: string, data?: object) => {
    const { status, json } = await admin.rest(method, `/wp/v2/${route}`, data);
    if (status >= 300) throw new Error(`${method} ${route} failed: ${json.message}`);
    return json.id;
  };
  await send('POST', 'settings', { title: 'Corner Bakery' });
  const tag = await send('POST', 'tags', { name: 'News' });
  const post = await send('POST', 'posts', {
    title: 'Opening hours', status: 'publish', tags: [tag], content: paragraphs('We open at 8.', 'Closed on Sundays.'),
  });
  await send('POST', `posts/${post}`, { content: paragraphs('We open at 7.', 'Closed on Sundays.') });
  await send('DELETE', 'posts/1');
}
