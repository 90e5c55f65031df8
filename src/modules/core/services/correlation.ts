import type { EventFlow } from '../../../engine/event.js';
import { defaultGroupId, type GroupIdOf } from '../routers/correlation.js';

/** A service's mapping is built after its routers, so they find it by the event's flow. */
export const mappings: WeakMap<EventFlow, GroupIdOf> = new WeakMap();

export const serviceGroupId: GroupIdOf = (event) => (mappings.get(event.flow) ?? defaultGroupId)(event);
