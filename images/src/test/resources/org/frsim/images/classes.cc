namespace hal {
struct Device { int id; };
struct Named { const char *name; };

class Port : public Device, public Named {
 public:
  static int count;
  static const int kWidth = 8;
  int speed;
  int &shared;
  constexpr Port(int &value) : Device{5}, Named{nullptr}, speed(9600), shared(value) {}
  int send(int octet);
  int send(const char *text) const;
};

enum class Parity { None, Even };

int Port::count = 7;
int level = 3;
Parity parity = Parity::Even;

int Port::send(int octet) {
  return octet + speed + level;
}

int Port::send(const char *text) const {
  return *text;
}
}  // namespace hal

int level = 4;
hal::Port port(hal::level);
extern "C" void start() {}
