import './styles/tokens.css';
import './styles/base.css';
import './components';
import { render } from 'preact';
import { App } from './frame/app';
import { connect } from './live/connection';

render(<App />, document.getElementById('app') as HTMLElement);
connect();
