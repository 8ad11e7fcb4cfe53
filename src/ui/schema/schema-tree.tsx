import { type ReactElement, type ReactNode, useState } from 'react';

import { typeName } from '../../cql/types/names';
import type { UserType } from '../../cql/types/type';
import type { IndexDefinition, Keyspace, Table } from '../../worker-engine/schema/model';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { plural } from '../design/numbers';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { columnsOf, RoleBadge } from './roles';
import { referenceTo } from './tables';
import './schema.css';

interface BranchProps {
  readonly name: string;
  readonly className: string;
  readonly note?: string;
  readonly isCurrent?: boolean;
  /** Until the user has opened or closed it. */
  readonly opensByDefault: boolean;
  readonly onOpen?: () => void;
  readonly children: ReactNode;
}

function Branch({ name, className, note, isCurrent, opensByDefault, onOpen, children }: BranchProps): ReactElement {
  const [chosen, choose] = useState<boolean>();
  const isOpen = chosen ?? opensByDefault;
  const toggle = (): void => {
    // A click on an open table that is not the current one picks it, and leaves it open.
    const opens = !isOpen || isCurrent === false;
    choose(opens);
    if (opens) onOpen?.();
  };
  return (
    <li className={className}>
      <button
        type="button"
        className="menu-item"
        aria-expanded={isOpen}
        aria-current={isCurrent}
        title={name}
        onClick={toggle}
      >
        <Icon name={isOpen ? 'down' : 'right'} />
        <span className="one-line">{name}</span> <span className="aside">{note}</span>
      </button>
      {isOpen && children}
    </li>
  );
}

const Leaf = ({ badge, name, detail }: { badge?: ReactNode; name: string; detail: string }): ReactElement => (
  <li className="leaf" title={`${name} ${detail}`}>
    <span>{badge}</span> <span className="one-line">{name}</span> <span className="one-line aside">{detail}</span>
  </li>
);

function indexKind({ kind, options }: IndexDefinition): string {
  if (kind !== 'CUSTOM') return 'index';
  return /sasi/i.test(options.class_name) ? 'SASI' : /sai$|attached/i.test(options.class_name) ? 'SAI' : 'custom';
}

function TableBranch({ table }: { table: Table }): ReactElement {
  const { session, view } = useDesk();
  const isCurrent = useStore(view.table) === table.id;
  const files = useStore(session.overview).sstableCounts[table.id] ?? 0;
  const name = referenceTo(table.keyspace, table.name);
  const note = [table.view && 'view', files > 0 && plural(files, 'file')].filter(Boolean).join(', ');
  return (
    <Branch
      className="table"
      name={table.name}
      note={note}
      isCurrent={isCurrent}
      opensByDefault={isCurrent}
      onOpen={() => view.table.set(table.id)}
    >
      <ul className="plain-list leaves">
        {columnsOf(table).map((column) => (
          <Leaf
            key={column.name}
            badge={<RoleBadge column={column} />}
            name={column.name}
            detail={typeName(column.type)}
          />
        ))}
        {table.indexes.map((index) => (
          <Leaf
            key={` ${index.name}`}
            badge={<span className="badge tone-plain">ix</span>}
            name={index.options.target || index.name}
            detail={indexKind(index)}
          />
        ))}
      </ul>
      <div className="shortcuts">
        <Button aria-label={`Rows of ${table.name}`} onClick={() => void session.run(`SELECT * FROM ${name};`)}>
          Rows
        </Button>
        <Button aria-label={`Describe ${table.name}`} onClick={() => void session.run(`DESCRIBE ${name};`)}>
          Describe
        </Button>
      </div>
    </Branch>
  );
}

const TypeBranch = ({ type }: { type: UserType }): ReactElement => (
  <Branch className="table" name={type.name} note="type" opensByDefault={false}>
    <ul className="plain-list leaves">
      {type.fields.map((field) => (
        <Leaf key={field.name} name={field.name} detail={typeName(field.type)} />
      ))}
    </ul>
  </Branch>
);

const KeyspaceBranch = ({ keyspace, isInUse }: { keyspace: Keyspace; isInUse: boolean }): ReactElement => (
  <Branch className="keyspace" name={keyspace.name} note={isInUse ? 'in use' : undefined} opensByDefault>
    <ul className="plain-list">
      {keyspace.tables.map((table) => (
        <TableBranch key={table.id} table={table} />
      ))}
      {keyspace.types.map((type) => (
        <TypeBranch key={type.name} type={type} />
      ))}
    </ul>
  </Branch>
);

export function SchemaTree({ isOpening }: { isOpening: boolean }): ReactElement {
  const { session } = useDesk();
  const { schema, nodes } = useStore(session.overview);
  const inUse = useStore(session.shell)?.keyspace;
  return (
    <nav className="pane schema" aria-label="Schema">
      <div className="bar">
        <h2 className="caption">Schema</h2>
      </div>
      <div className="scrolls">
        <ul className="plain-list">
          {schema.keyspaces.map((keyspace) => (
            <KeyspaceBranch key={keyspace.name} keyspace={keyspace} isInUse={keyspace.name === inUse} />
          ))}
        </ul>
        {schema.keyspaces.length === 0 && !isOpening && nodes.length > 0 && (
          <p className="soft hint">
            No keyspaces yet. Paste a schema into the editor, or drop a .cql file on the page.
          </p>
        )}
      </div>
    </nav>
  );
}
