import { expose } from 'comlink';
import { Workbench } from './workbench/workbench';

expose(new Workbench());
