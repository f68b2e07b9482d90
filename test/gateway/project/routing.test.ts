import { projectOf } from '../../support/virtual-gateway';

const SERVER = 'servers: {mc: {}}\n';
const station = (keys = '', number = 2, port = 5008) =>
  `{network: 1, station: ${number}, url: "mc://127.0.0.1:${port}", ${keys}}`;
const route = (to: number, number = 2) => `{to: ${to}, network: 1, station: ${number}}`;

test.each([
  [`routing: {stations: [${station()}]}`, 'Add servers.mc'],
  [`${SERVER}routing: {stations: [${station()}, ${station()}]}`, 'network 1 station 2 is listed already'],
  [`${SERVER}routing: {stations: [${station('', 1)}]}`, 'network 1 station 1 is this gateway'],
  [`${SERVER}routing: {stations: [${station('', 2, 5007)}]}`, "this gateway's own MC server"],
  [`${SERVER}routing: {stations: [${station('password_env: A')}]}`, 'Give servers.mc a password too'],
  [`${SERVER}routing: {stations: [${station('password_env: A, password_file: b')}]}`, 'set only one'],
  [`${SERVER}routing: {routes: [${route(3, 1)}]}`, 'the route is a loop'],
  [`${SERVER}routing: {routes: [${route(3)}]}`, 'network 1 station 2 is not in routing.stations'],
  [`routing: {routes: [${route(3)}, ${route(3)}]}`, 'network 3 has a route already'],
  [`routing: {routes: [${route(3, 121)}]}`, 'a station is 1 to 120'],
  [`routing: {routes: [${route(240)}]}`, '239'],
])('%j is refused', (yaml, message) => {
  expect(() => projectOf(yaml)).toThrow(message);
});

test('the table holds 238 routes', () => {
  const routes = Array.from({ length: 239 }, (_, at) => route(at + 1));
  expect(() => projectOf(`routing: {routes: [${routes}]}`)).toThrow('at most 238 routes');
});
