import './components.css';

export { Badge, Bit, Button, Card, classes, DeviceLink, Empty, Notice, type Tone } from './basics';
export { confirmAction, Dialog } from './dialog';
export { Icon, type IconName } from './icon';
export { toast } from './toasts';
