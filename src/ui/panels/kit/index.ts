/** All that a panel's body needs. A descriptor imports only types from here. */
export { eventsOf, rowsMeet, spansMeet, useHoveredRow, useHoveredSpan, usePanel } from './context';
export type * from './contract';
export { Button, Controls, Segmented, Select, Slider, TextField } from '../../design/controls';
export { chooseFiles, copyText, download } from '../../design/user-files';
export { useInspect } from './inspect';
export * from '../../design/numbers';
export { Badge, EmptyState, Facts, Lead, Legend, type LegendItem, Note, Section, type Tone, Why } from './parts';
export { CHAR_WIDTH, focusable, Picture } from './picture';
export { useTip } from '../../design/tooltip';
