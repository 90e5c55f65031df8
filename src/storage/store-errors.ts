import { JavaException } from '../base/java-exception.js';

export class StoreError extends JavaException {
  constructor(message: string, cause?: unknown) {
    super('org.mule.api.store.ObjectStoreException', message, { cause, errorType: 'OS:STORE_NOT_AVAILABLE' });
  }
}

export class StoreFullError extends StoreError {
  constructor(name: string, maxEntries: number) {
    super(`The store "${name}" is full: it holds its limit of ${maxEntries} entries`);
  }
}
