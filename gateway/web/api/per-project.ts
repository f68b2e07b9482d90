import type { Project } from '../../project/project';

/** Keeps what `make` gives for a project until a reload brings another. */
export function perProject<Made>(make: (project: Project) => Made): (project: Project) => Made {
  const made = new WeakMap<Project, Made>();
  return (project) => {
    if (!made.has(project)) made.set(project, make(project));
    return made.get(project) as Made;
  };
}
