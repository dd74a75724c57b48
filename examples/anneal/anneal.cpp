// Simulated annealing over sections and subject orders, on zouban's plain format.
//   zouban bench --suite quick --solver './examples/anneal[steps=[100000,400000]]'
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>
using namespace std;

using Triple = array<int, 3>;
struct Room { int admin, min, max; Triple required, taught; };
struct Group { int home, size; Triple taken; };
struct State { vector<Room> rooms; vector<Group> groups; };
vector<int> teachers;
double weight;

// The objective, with home students staying and movers filling small sections first. `broken` counts breaches of rules.
double cost(const State& state, int& broken) {
  double total = broken = 0;
  vector<int> home(state.rooms.size());
  struct Cell { int movers = 0, lacking = 0, spare = 0, sections = 0; };
  vector<Cell> cells(teachers.size());
  for (int t = 0; t < 3; t++) {
    fill(home.begin(), home.end(), 0), fill(cells.begin(), cells.end(), Cell{});
    for (auto& g : state.groups) (state.rooms[g.home].taught[t] == g.taken[t] ? home[g.home] : cells[g.taken[t]].movers) += g.size;
    for (size_t r = 0; r < home.size(); r++) {
      auto& [admin, least, most, required, taught] = state.rooms[r];
      if (admin && (taught[t] < 0 || taught[t] == taught[(t + 1) % 3])) broken += 100;
      if (required[t] >= 0 && !count(taught.begin(), taught.end(), required[t])) broken += 100;
      if (taught[t] < 0) continue;
      Cell& cell = cells[taught[t]];
      cell.movers += max(0, home[r] - most), cell.spare += max(0, most - home[r]);
      cell.lacking += max(0, least - home[r]), cell.sections++;
    }
    for (size_t k = 0; k < cells.size(); k++) {
      total += cells[k].movers + weight * max(0, cells[k].lacking - cells[k].movers);
      broken += max(0, cells[k].movers - cells[k].spare) + 20 * max(0, cells[k].sections - teachers[k]);
    }
  }
  return total;
}

// Seats the students one by one, and prints a route for each: group, head-count and three rooms.
void print(const State& state) {
  auto& [rooms, groups] = state;
  vector<pair<int, Triple>> routes;
  for (size_t g = 0; g < groups.size(); g++) routes.insert(routes.end(), groups[g].size, {int(g), {-1, -1, -1}});
  for (int t = 0; t < 3; t++) {
    vector<int> size(rooms.size());
    for (int pass = 0; pass < 3; pass++)  // At home; in a room below its min; in any room with a seat.
      for (auto& [g, route] : routes)
        for (int r = 0; r < (int)rooms.size() && route[t] < 0; r++)
          if (rooms[r].taught[t] == groups[g].taken[t] && (pass || r == groups[g].home) && size[r] < (pass == 1 ? rooms[r].min : rooms[r].max))
            route[t] = r, size[r]++;
  }
  cout << "plan";
  for (auto& room : rooms) for (int k : room.taught) cout << ' ' << k;
  for (auto& [g, route] : routes) cout << ' ' << g << " 1 " << route[0] << ' ' << route[1] << ' ' << route[2];
  cout << endl;  // Flushed, so that the plan is stamped now and survives a kill.
}

int main(int argc, char** argv) {
  map<string, double> flags{{"--steps", 300000}, {"--restarts", 4}, {"--heat", 20}, {"--penalty", 8}, {"--effort", 1}};
  string startFile;
  for (int i = 2; i + 1 < argc; i += 2)
    if (argv[i] == string("--start")) startFile = argv[i + 1];
    else flags[argv[i]] = argv[i + 1] == string("max") ? INFINITY : stod(argv[i + 1]);
  auto deadline = chrono::steady_clock::now() + chrono::duration<double>(flags["--time-limit"]);
  mt19937 random(flags["--seed"]);

  ifstream in(argv[1]);
  int version, subjects, roomCount, groupCount;
  double denominator;
  in >> version >> subjects >> roomCount >> groupCount >> weight >> denominator;
  weight /= denominator, teachers.resize(subjects);
  State state{vector<Room>(roomCount), vector<Group>(groupCount)}, next;
  for (int& count : teachers) in >> count;
  for (auto& r : state.rooms) in >> r.admin >> r.min >> r.max >> r.required[0] >> r.required[1] >> r.required[2], r.taught = {-1, -1, -1};
  for (auto& g : state.groups) in >> g.home >> g.size >> g.taken[0] >> g.taken[1] >> g.taken[2];
  ifstream start(startFile);  // It begins at the start's sections. The harness keeps the start itself.
  if (start) for (auto& r : state.rooms) start >> r.taught[0] >> r.taught[1] >> r.taught[2];

  // With effort=max, it heats and cools again and again until the time limit.
  const double steps = flags["--steps"] * flags["--effort"];
  const long stepsEach = max(1.0, flags["--steps"] / flags["--restarts"]);
  double heat = flags["--heat"], penalty = flags["--penalty"];
  double present = INFINITY, best = INFINITY;
  for (long step = 0; (step < steps || (best == INFINITY && step < 20 * steps)) && (step % 1024 || chrono::steady_clock::now() < deadline); step++) {
    // Without a plan yet it goes on longer, and breaches grow dearer.
    if (step % stepsEach == stepsEach - 1 && best == INFINITY) penalty *= 1.2, heat *= 1.2, present = INFINITY;
    next = state;
    int a = random() % 3, b = (a + 1 + random() % 2) % 3, r = random() % roomCount, move = random() % 5, broken;
    auto &taught = next.rooms[r].taught, &taken = next.groups[random() % groupCount].taken;
    if (move == 0) taught[a] = (int)(random() % (subjects + 1)) - 1;
    else if (move == 1) swap(taught[a], next.rooms[random() % roomCount].taught[a]);
    else if (move == 2) {
      swap(taught[a], taught[b]);
      for (auto& g : next.groups) if (g.home == r) swap(g.taken[a], g.taken[b]);
    } else swap(taken[a], taken[b]);
    double objective = cost(next, broken), temperature = heat * pow(0.3 / heat, double(step % stepsEach) / stepsEach);
    if (objective + penalty * broken > present - temperature * log((random() + 1.0) / 4294967296.0)) continue;
    swap(state, next), present = objective + penalty * broken;
    if (!broken && objective < best) best = objective, print(state);
  }
  cerr << "best objective: " << best << endl;  // Anything but a result goes to the run's log.
}
