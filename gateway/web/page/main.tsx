import './styles/tokens.css';
import './styles/base.css';
import './components';
import { render } from 'preact';
import { App } from './frame/app';
import { connect, reconnect } from './live/connection';
import { followLoginLink } from './live/session';

render(<App />, document.getElementById('app') as HTMLElement);
// The link comes first, so that the first socket has its rights.
void followLoginLink().then(connect);
addEventListener('hashchange', () => void followLoginLink().then((wasLink) => wasLink && reconnect()));
