import { ConfigError } from '../base/config-error.js';
import type { LineIndex } from '../base/location.js';
import {
  declareEntities,
  type EntityFault,
  type EntityTable,
  expandReferences,
} from '../payload/xml/entities.js';

const PREDEFINED = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The entities of one configuration file, with their faults located. */
export class Entities {
  readonly #table = Object.assign(Object.create(null), PREDEFINED) as EntityTable;
  readonly #fail: EntityFault;
  #position = 0;

  constructor(lines: LineIndex) {
    this.#fail = (reason, code = 'malformed-xml') => {
      throw new ConfigError(code, `The XML is refused: ${reason}`, {
        location: lines.locate(this.#position),
      });
    };
  }

  /** Returns the names that are now known. */
  declare(doctype: string): string[] {
    declareEntities(doctype, this.#table, this.#fail);
    return Object.getOwnPropertyNames(this.#table);
  }

  /** `start` is the offset of `raw` in the document. */
  decode(raw: string, start: number): string {
    return expandReferences(raw, this.#table, this.#fail, (offset) => {
      this.#position = start + offset;
    });
  }
}
