import { namespacesOf } from '../xpath/namespaces.js';
import { jxpathTreeOf, jxpathValueOf } from '../xpath/object-tree.js';
import { compileSelector, compileTypedSelector, type MatchForm } from '../xpath/selectors.js';
import { compileXPath1 } from '../xpath/xpath1.js';
import { RESULT_TYPES } from '../xpath/xpath3.js';
import { choose, type Evaluator } from './evaluator.js';

function selecting(form: MatchForm): Evaluator {
  return {
    compile(source, environment) {
      const select = compileSelector(source, namespacesOf(environment), form);
      return (event) => select(event.message.payload, event);
    },
  };
}

export const xpath: Evaluator = selecting('text');
export const xpathNode: Evaluator = selecting('document');
export const xpathBranch: Evaluator = selecting('node');

const TYPES = new Map(RESULT_TYPES.map((type) => [type.toLowerCase(), type]));

/** The path may start with the type of its result, as in `[number]count(//a)`. */
export const xpath2: Evaluator = {
  compile(source, environment) {
    const [prefix = '', typeName = 'string'] = /^\s*\[([^\]]*)\]/.exec(source) ?? [];
    const type = choose(TYPES, typeName, 'a result type');
    // Spaces in place of the type keep the offsets of faults right.
    const path = ' '.repeat(prefix.length) + source.slice(prefix.length);
    const select = compileTypedSelector(path, namespacesOf(environment));
    return (event) => select(event.message.payload, event, type);
  },
};

export const jxpath: Evaluator = {
  compile(source, environment) {
    const select = compileXPath1(source, {
      namespaces: namespacesOf(environment),
      takesDocumentPrefixes: true,
    });
    return ({ message, encoding, variables }) =>
      jxpathValueOf(select(jxpathTreeOf(message.payload, encoding), variables)) ?? null;
  },
};
