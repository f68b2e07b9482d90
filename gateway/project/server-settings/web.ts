import type { TlsFiles } from '../../files/tls-files';
import type { ListenSettings } from './common';

export interface WebSettings extends ListenSettings {
  /** The project names no port, so a simulation may take another when the default is in use. */
  readonly isDefaultPort: boolean;
  /** In lower case. */
  readonly allowedHosts: readonly string[];
  /** What comes from loopback comes through a reverse proxy. */
  readonly behindProxy: boolean;
  readonly sessionMs: number;
  readonly tls?: TlsFiles;
}
