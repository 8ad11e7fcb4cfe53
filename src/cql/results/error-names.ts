import { ErrorCode } from '../errors';

/** The names that cqlsh prints, so that a search for one finds help. */
export const ERROR_NAMES: Readonly<Record<ErrorCode, string>> = {
  [ErrorCode.server]: 'ServerError',
  [ErrorCode.protocol]: 'ProtocolError',
  [ErrorCode.unavailable]: 'Unavailable',
  [ErrorCode.overloaded]: 'Overloaded',
  [ErrorCode.truncate]: 'TruncateError',
  [ErrorCode.writeTimeout]: 'WriteTimeout',
  [ErrorCode.readTimeout]: 'ReadTimeout',
  [ErrorCode.readFailure]: 'ReadFailure',
  [ErrorCode.functionFailure]: 'FunctionFailure',
  [ErrorCode.writeFailure]: 'WriteFailure',
  [ErrorCode.syntax]: 'SyntaxException',
  [ErrorCode.unauthorized]: 'Unauthorized',
  [ErrorCode.invalid]: 'InvalidRequest',
  [ErrorCode.configuration]: 'ConfigurationException',
  [ErrorCode.alreadyExists]: 'AlreadyExists',
  [ErrorCode.unprepared]: 'Unprepared',
};
