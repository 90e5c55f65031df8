import fs from 'node:fs/promises';
import path from 'node:path';
import type * as MimeTypes from 'mime-types';
import { lazyRequire } from '../../base/lazy-require.js';
import { MediaType } from '../../base/media-type.js';
import { isInside } from '../../base/paths.js';
import { stringOf } from '../../base/values.js';
import { Body } from '../../payload/body.js';
import { Message } from '../../payload/message.js';
import { JavaException, processor, text } from '../../sdk/index.js';
import { RESOURCE_NOT_FOUND } from './answer.js';
import { unescaped } from './protocol/forms.js';
import { escapeHtml } from './protocol/server.js';

const mimeTypes = lazyRequire<typeof MimeTypes>('mime-types');

/** What is left of the request's path below the listener or endpoint that took it. */
function pathBelowSource(requestPath: string, { inbound }: Message): string {
  const own = stringOf(inbound.get('http.listener.path') ?? inbound.get('http.context.path') ?? '');
  const depth = own.replace(/\/\*?$/, '').split('/').length;
  return ['', ...requestPath.split('/').slice(depth)].join('/');
}

/** Undefined for what is missing, unreadable, or outside the folder once links are followed. */
async function locate(
  folder: string,
  relative: string,
): Promise<{ file: string; size: number | undefined } | undefined> {
  try {
    const base = await fs.realpath(folder);
    const file = await fs.realpath(path.join(base, unescaped(relative)));
    if (file !== base && !isInside(base, file)) return undefined;
    await fs.access(file, fs.constants.R_OK);
    const stats = await fs.stat(file);
    if (stats.isFile()) return { file, size: stats.size };
    return stats.isDirectory() ? { file, size: undefined } : undefined;
  } catch {
    // The caller is told nothing of why a path cannot be read.
    return undefined;
  }
}

export const staticResourceHandler = processor('static-resource-handler', {
  doc: 'Answers with the file that the request names. Nothing outside the folder is served, even through a link.',
  attributes: {
    resourceBase: text('The folder.').required(),
    defaultFile: text('The file that is served for a folder.').default('index.html'),
  },
  build:
    ({ resourceBase, defaultFile }) =>
    async (event) => {
      const requestPath = stringOf(event.message.inbound.get('http.request.path') ?? '/');
      const below = pathBelowSource(requestPath, event.message);
      const wanted = below.endsWith('/') ? below + encodeURI(defaultFile) : below;
      const found = await locate(resourceBase, wanted);
      if (!found || (found.size === undefined && wanted !== below)) {
        throw new JavaException(RESOURCE_NOT_FOUND, `The file: ${escapeHtml(below)} was not found.`, {
          errorType: 'HTTP:NOT_FOUND',
        });
      }
      if (found.size === undefined) {
        event.message = new Message();
        // Two leading slashes would name another server.
        event.message.outbound
          .set('http.status', '302')
          .set('Location', `${requestPath.replace(/^[/\\]+/, '/')}/`);
        return;
      }
      const type = mimeTypes().lookup(wanted) || 'application/octet-stream';
      event.message = new Message(Body.ofFile(found.file, found.size), MediaType.parse(type));
      event.message.outbound
        .set('http.status', '200')
        .set('Content-Type', type)
        .set('Content-Length', found.size);
    },
});
