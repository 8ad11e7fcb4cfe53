/** Statements that need Java or authentication. They are parsed in full, so that a typo is still a syntax error. */
import type { Unsupported } from './ast';
import { isUnreservedKeyword } from './keywords';
import { functionName, ifExists, ifNotExists, name, qualifiedName, unqualified } from './parse-names';
import { optionMap, refuseRepeat } from './parse-properties';
import { constantOf, term } from './parse-terms';
import { type } from './parse-types';
import type { Tokens } from './tokens';

type Details = Pick<Unsupported, 'feature' | 'name' | 'table' | 'conditional'>;

// prettier-ignore
const PERMISSIONS = ['create', 'alter', 'drop', 'select', 'modify', 'authorize', 'describe', 'execute', 'unmask', 'select_masked'];

function unsupported(tokens: Tokens, start: number, verb: string, details: Details): Unsupported {
  return { kind: 'unsupported', verb: verb.toUpperCase(), ...details, span: tokens.since(start) };
}

const string = (tokens: Tokens): unknown => constantOf(tokens, 'string');
const roleName = (tokens: Tokens): unknown => (tokens.kind === 'string' ? string(tokens) : name(tokens));

/** Neither quoted nor a keyword. */
const plainName = (tokens: Tokens): unknown =>
  tokens.kind === 'word' && !isUnreservedKeyword(tokens.key) ? name(tokens) : tokens.fail('name');
const userName = (tokens: Tokens): unknown => (tokens.kind === 'string' ? string(tokens) : plainName(tokens));

export function argumentTypes(tokens: Tokens): void {
  tokens.expect('(');
  tokens.closedBy(')', type);
}

function functionDefinition(tokens: Tokens): void {
  tokens.expect('(');
  tokens.closedBy(')', () => [name(tokens), type(tokens)]);
  if (!tokens.accept('called')) tokens.expectPhrase(['returns', 'null']);
  tokens.expectPhrase(['on', 'null', 'input', 'returns']);
  type(tokens);
  tokens.expect('language');
  plainName(tokens);
  tokens.expect('as');
  string(tokens);
}

function aggregateDefinition(tokens: Tokens): void {
  argumentTypes(tokens);
  tokens.expect('sfunc');
  name(tokens, 'function');
  tokens.expect('stype');
  type(tokens);
  if (tokens.accept('finalfunc')) name(tokens, 'function');
  if (tokens.accept('initcond')) term(tokens);
}

function trigger(tokens: Tokens, conditional: boolean): Details {
  const named = unqualified(name(tokens));
  tokens.expect('on');
  return { feature: 'trigger', conditional, name: named, table: qualifiedName(tokens) };
}

function acceptPassword(tokens: Tokens): boolean {
  return tokens.accept('password') || tokens.acceptPhrase(['hashed', 'password']);
}

function roleOption(tokens: Tokens, given: Set<string>): unknown {
  const { span } = tokens;
  if (tokens.accept('access')) {
    const places = (tokens.acceptOneOf(['to', 'from']) ?? tokens.fail()) === 'to' ? 'datacenters' : 'cidrs';
    if (tokens.acceptPhrase(['all', places])) return undefined;
    tokens.expectPhrase([places, '{']);
    return tokens.closedBy('}', string);
  }
  const option = acceptPassword(tokens) ? 'password' : tokens.acceptOneOf(['options', 'superuser', 'login']);
  if (!option) tokens.fail();
  if (given.has(option)) refuseRepeat(option, span);
  given.add(option);
  tokens.expect('=');
  return option === 'options' ? optionMap(tokens) : constantOf(tokens, option === 'password' ? 'string' : 'boolean');
}

function roleDefinition(tokens: Tokens, start: number, verb: 'create' | 'alter'): Unsupported {
  const what = tokens.acceptOneOf(['role', 'user']) ?? tokens.fail();
  const conditional = verb === 'create' ? ifNotExists(tokens) : ifExists(tokens);
  (what === 'role' ? roleName : userName)(tokens);
  if (tokens.accept('with')) {
    const given = new Set<string>();
    if (what === 'role') tokens.separated('and', () => roleOption(tokens, given));
    else if (acceptPassword(tokens)) string(tokens);
    else tokens.fail();
  }
  if (what === 'user') tokens.acceptOneOf(['superuser', 'nosuperuser']);
  return unsupported(tokens, start, `${verb} ${what}`, { feature: 'role', conditional });
}

export function createUnsupported(tokens: Tokens, start: number): Unsupported {
  const replaces = tokens.acceptPhrase(['or', 'replace']);
  const feature = tokens.acceptOneOf(['function', 'aggregate']);
  if (feature) {
    const details = { feature, conditional: ifNotExists(tokens), name: functionName(tokens) };
    (feature === 'function' ? functionDefinition : aggregateDefinition)(tokens);
    return unsupported(tokens, start, `create ${feature}`, details);
  }
  if (replaces) tokens.fail();
  if (!tokens.accept('trigger')) return roleDefinition(tokens, start, 'create');
  const details = trigger(tokens, ifNotExists(tokens));
  tokens.expect('using');
  string(tokens);
  return unsupported(tokens, start, 'create trigger', details);
}

export const alterUnsupported = (tokens: Tokens, start: number): Unsupported => roleDefinition(tokens, start, 'alter');

export function dropUnsupported(tokens: Tokens, start: number): Unsupported {
  const what = tokens.acceptOneOf(['trigger', 'role', 'user', 'identity']) ?? tokens.fail();
  const conditional = ifExists(tokens);
  if (what === 'trigger') return unsupported(tokens, start, 'drop trigger', trigger(tokens, conditional));
  (what === 'user' ? userName : roleName)(tokens);
  return unsupported(tokens, start, `drop ${what}`, { feature: 'role', conditional });
}

function acceptPermissions(tokens: Tokens): boolean {
  if (tokens.ahead().key !== 'to' && tokens.ahead().key !== 'from' && tokens.accept('all')) {
    tokens.accept('permissions');
    return true;
  }
  if (!PERMISSIONS.some((permission) => tokens.at(permission))) return false;
  tokens.separated(',', () => {
    if (!tokens.acceptOneOf(PERMISSIONS)) tokens.fail();
    tokens.accept('permission');
  });
  return true;
}

function resource(tokens: Tokens): unknown {
  if (tokens.accept('all')) {
    const what = tokens.acceptOneOf(['keyspaces', 'tables', 'roles', 'functions', 'mbeans']) ?? tokens.fail();
    if (what === 'tables' && !tokens.at('in')) tokens.fail();
    return (what === 'tables' || what === 'functions') && tokens.acceptPhrase(['in', 'keyspace']) && name(tokens);
  }
  if (tokens.accept('keyspace')) return name(tokens, 'keyspace');
  if (tokens.accept('role')) return roleName(tokens);
  if (tokens.acceptOneOf(['mbean', 'mbeans'])) return string(tokens);
  if (tokens.accept('function')) return [functionName(tokens), argumentTypes(tokens)];
  tokens.acceptOneOf(['table', 'columnfamily']);
  return qualifiedName(tokens);
}

function list(tokens: Tokens, start: number): Unsupported {
  const what = tokens.acceptOneOf(['roles', 'users']) ?? (acceptPermissions(tokens) ? 'permissions' : tokens.fail());
  if (what === 'permissions' && tokens.accept('on')) resource(tokens);
  if (what !== 'users') {
    if (tokens.accept('of')) roleName(tokens);
    tokens.accept('norecursive');
  }
  const feature = what === 'permissions' ? 'permission' : 'role';
  return unsupported(tokens, start, `list ${what}`, { feature, conditional: false });
}

/** GRANT, REVOKE, LIST and ADD IDENTITY. */
export function accessControl(tokens: Tokens, start: number): Unsupported {
  if (tokens.accept('list')) return list(tokens, start);
  if (tokens.acceptPhrase(['add', 'identity'])) {
    const conditional = ifNotExists(tokens);
    roleName(tokens);
    tokens.expectPhrase(['to', 'role']);
    roleName(tokens);
    return unsupported(tokens, start, 'add identity', { feature: 'role', conditional });
  }
  const verb = tokens.acceptOneOf(['grant', 'revoke']) ?? tokens.fail();
  const feature = acceptPermissions(tokens) ? 'permission' : 'role';
  if (feature === 'permission') tokens.expect('on');
  (feature === 'permission' ? resource : roleName)(tokens);
  tokens.expect(verb === 'grant' ? 'to' : 'from');
  roleName(tokens);
  return unsupported(tokens, start, verb, { feature, conditional: false });
}
