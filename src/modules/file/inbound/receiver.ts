import { toBytes } from '../../../payload/conversions.js';
import type { BuildContext, Event, Source, Step } from '../../../sdk/index.js';
import { deserialize } from '../../../sdk/serialization.js';
import { polledListings } from './claims.js';
import { PolledFolder } from './polled-folder.js';
import { Poller } from './poller.js';
import type { PollSettings } from './settings.js';

/** Reading happens inside the flow, so that its exception strategy sees a file that cannot be read. */
function readingSteps({ payload }: PollSettings, { origin }: BuildContext): Step[] {
  if (payload === 'stream') return [];
  const action = ({ message, encoding }: Event): void => {
    const bytes = toBytes(message.payload, encoding);
    message.payload = payload === 'object' ? deserialize(bytes) : bytes;
  };
  return [{ action, origin }];
}

export function receiver(settings: PollSettings, context: BuildContext): Source {
  const { runtime } = context;
  const log = runtime.logs.logger('org.mule.transport.file.FileMessageReceiver');
  let folder: PolledFolder | undefined;
  let poller: Poller | undefined;
  const prepare = async (): Promise<PolledFolder> => {
    folder ??= await PolledFolder.prepare(settings, runtime, log);
    polledListings.add(folder.listing);
    return folder;
  };
  context.manage({
    dispose: () => {
      if (folder) polledListings.delete(folder.listing);
    },
  });
  return {
    reach: { exclusive: `file:${settings.folder}` },
    steps: readingSteps(settings, context),
    prepare: async () => {
      await prepare();
    },
    start: async (intake) => {
      poller = new Poller(await prepare(), settings, intake, runtime, log);
      poller.start();
    },
    stop: () => poller?.stop(),
  };
}
