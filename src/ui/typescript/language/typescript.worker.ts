import { expose } from 'comlink';
import declarations from 'virtual:library-types';
import { checkerFor, compile } from './compiler';

expose({ compile, ...checkerFor(declarations) });
