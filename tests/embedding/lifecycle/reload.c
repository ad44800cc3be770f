/* A host that does not link libdln, and loads and unloads a plug-in that does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

static void require(int holds, const char *failure) {
  if (holds) return;
  const char *reason = dlerror();
  fprintf(stderr, "%s %s\n", failure, reason ? reason : "");
  exit(EXIT_FAILURE);
}

static double load_run_unload(const char *path) {
  double (*run)(void);
  void *plugin = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  require(plugin != NULL, "dlopen failed");
  *(void **)&run = dlsym(plugin, "small_flow_run");
  require(run != NULL, "dlsym failed");
  const double energy = run();
  require(dlclose(plugin) == 0, "dlclose failed");
  return energy;
}

int main(int argc, char **argv) {
  require(argc == 2, "give the plug-in's path");
  require(!dlopen("libdln.so.1", RTLD_NOW | RTLD_NOLOAD), "libdln is loaded already");

  /* Static initialisers run inside dlopen, under the host's traps. */
  const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  feenableexcept(traps);
  const int enabled = fegetexcept();

  const double energy = load_run_unload(argv[1]);
  for (int i = 0; i < 3; ++i) require(load_run_unload(argv[1]) == energy, "the energy changed");
  require(fegetexcept() == enabled, "the traps changed");
  return EXIT_SUCCESS;
}
