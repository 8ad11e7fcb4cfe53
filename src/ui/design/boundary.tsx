import { Component, type ReactNode } from 'react';

interface Props {
  /** When this changes, the children get another try. */
  readonly resetKey?: unknown;
  readonly children: ReactNode;
}

interface State {
  readonly error?: Error;
  readonly resetKey?: unknown;
}

/** Keeps a part that fails, or whose code cannot be fetched, from taking the page and the editor's text with it. */
export class Boundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError = (error: Error): State => ({ error });

  static getDerivedStateFromProps = ({ resetKey }: Props, state: State): State | null =>
    resetKey === state.resetKey ? null : { resetKey, error: undefined };

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <p className="note tone-tombstone" role="alert">
        This part of the page could not be shown: {error.message}
      </p>
    );
  }
}
