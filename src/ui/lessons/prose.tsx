/** Markdown as React elements. A lesson may come from anyone's link, so none of it is ever taken for HTML. */
import type { MarkedToken, Token } from 'marked';
import { Fragment, type ReactElement, type ReactNode } from 'react';

function render(token: MarkedToken): ReactNode {
  const inside = 'tokens' in token && token.tokens && <Prose tokens={token.tokens} />;
  switch (token.type) {
    case 'paragraph':
      return <p>{inside}</p>;
    case 'heading':
      return <h4>{inside}</h4>;
    case 'strong':
      return <strong>{inside}</strong>;
    case 'em':
      return <em>{inside}</em>;
    case 'del':
      return <del>{inside}</del>;
    case 'blockquote':
      return <blockquote className="note">{inside}</blockquote>;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'code':
      return <pre className="code-block">{token.text}</pre>;
    case 'br':
      return <br />;
    case 'hr':
      return <hr />;
    // A picture would tell its server who is reading, so it is offered as a link.
    case 'image':
    case 'link':
      return /^https?:\/\//i.test(token.href) ? (
        <a href={token.href} target="_blank" rel="noopener noreferrer">
          {inside || token.text}
        </a>
      ) : (
        inside || token.text
      );
    case 'list': {
      const items = token.items.map((item, at) => (
        <li key={at}>
          <Prose tokens={item.tokens} />
        </li>
      ));
      return token.ordered ? <ol start={token.start || 1}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'table':
      return (
        <table>
          <tbody>
            {[token.header, ...token.rows].map((cells, row) => (
              <tr key={row}>
                {cells.map(({ tokens }, at) => {
                  const Cell = row === 0 ? 'th' : 'td';
                  return (
                    <Cell key={at}>
                      <Prose tokens={tokens} />
                    </Cell>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      );
    case 'html':
      return token.text.replace(/<!--.*?-->/gs, '');
    case 'text':
    case 'escape':
      return inside || token.text;
    default:
      return null;
  }
}

export const Prose = ({ tokens }: { tokens: readonly Token[] }): ReactElement => (
  <>
    {tokens.map((token, at) => (
      <Fragment key={at}>{render(token as MarkedToken)}</Fragment>
    ))}
  </>
);
