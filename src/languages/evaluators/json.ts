import { messageOf } from '../../base/errors.js';
import { JavaException } from '../../base/java-exception.js';
import { stringOf } from '../../base/values.js';
import { followJsonPath, type JsonPath, parseJsonPath } from '../../payload/json/path.js';
import { isContainer, JsonNode, jsonValueOf, textOfJson } from '../../payload/json/tree.js';
import '../json-classes.js';
import type { LanguageEvent } from '../context.js';
import { type Evaluator, malformed } from './evaluator.js';

/** A path, then `=` or `!=` and a text. A quoted key may hold either sign. */
const COMPARISON = /^((?:'[^']*'|[^='])*?)(!?=)(.*)$/s;

function compilePath(source: string): JsonPath {
  try {
    return parseJsonPath(source.trim());
  } catch (error) {
    throw malformed(messageOf(error));
  }
}

function documentOf({ message, encoding }: LanguageEvent): unknown {
  try {
    return jsonValueOf(message.payload, encoding);
  } catch (cause) {
    throw new JavaException('org.mule.api.MuleRuntimeException', messageOf(cause), {
      cause,
      errorType: 'MULE:EXPRESSION',
    });
  }
}

/** As on Mule, a member that is missing is equal to `null` and differs from nothing. */
function compares(found: unknown, operator: string, wanted: string): boolean {
  const wantsNull = wanted.toLowerCase() === 'null';
  if (found === undefined) return wantsNull && operator === '=';
  const isEqual = wantsNull ? found === null : !isContainer(found) && stringOf(found) === wanted;
  return isEqual === (operator === '=');
}

function selecting(objectForm: (object: unknown) => unknown): Evaluator {
  const resultOf = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(resultOf);
    return value instanceof Map ? objectForm(value) : stringOf(value);
  };
  return {
    compile(source) {
      const [, pathText = source, operator, wanted = ''] = COMPARISON.exec(source) ?? [];
      const path = compilePath(pathText);
      return (event) => {
        const found = followJsonPath(documentOf(event), path);
        if (operator) return compares(found, operator, wanted.trim());
        return found === undefined ? null : resultOf(found);
      };
    },
  };
}

export const json: Evaluator = selecting(textOfJson);
export const jsonNode: Evaluator = selecting((object) => new JsonNode(object));
