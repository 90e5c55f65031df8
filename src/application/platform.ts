import type { Socket } from 'node:net';
import type { ListenAddress, Listening } from '../sdk/context.js';

/** What an application needs from whatever runs it, because other processes want the same things. */
export interface Platform {
  listen(address: ListenAddress, accept: (socket: Socket) => void): Promise<Listening>;
  /** Resolves, to the function that gives the resource up, once no other version of the application has it. */
  acquire(resource: string): Promise<() => void>;
}

/** For `esb check`, where nothing is started. */
export const NO_PLATFORM: Platform = {
  listen: () => Promise.reject(new Error('A check does not listen')),
  acquire: () => Promise.reject(new Error('A check does not take resources')),
};
