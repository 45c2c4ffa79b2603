/* Runs four tasks on a small pre-emptive scheduler. */
#include <stdbool.h>

#include "kernel.h"
#include "print.h"

#define BEATS 5
#define TICKS_PER_BEAT 20
#define SAMPLES 3
#define TICKS_PER_SAMPLE 30
#define PRIME_LIMIT 15000

static struct semaphore sample_ready;
static unsigned sample;
static unsigned primes;

static void heartbeat(void) {
  for (int beat = 1; beat <= BEATS; beat++) {
    task_sleep_until(beat * TICKS_PER_BEAT);
    print("[%3u] heartbeat %d\n", kernel_ticks(), beat);
  }
}

static void logger(void) {
  for (int i = 0; i < SAMPLES; i++) {
    semaphore_wait(&sample_ready);
    print("[%3u] logger got sample %u\n", kernel_ticks(), sample);
  }
}

static void sampler(void) {
  for (int i = 1; i <= SAMPLES; i++) {
    task_sleep_until(i * TICKS_PER_SAMPLE);
    sample = i * i;
    semaphore_signal(&sample_ready);
  }
}

static bool is_prime(unsigned n) {
  for (unsigned divisor = 2; divisor * divisor <= n; divisor++) {
    if (n % divisor == 0) {
      return false;
    }
  }
  return true;
}

/* It never yields: the others run only because the tick takes the CPU away. */
static void count_primes(void) {
  for (unsigned n = 2; n < PRIME_LIMIT; n++) {
    primes += is_prime(n);
  }
}

int main(void) {
  print("Four tasks, %u ticks a second\n", TICK_HZ);
  task_create(0, heartbeat);
  task_create(1, logger);
  task_create(2, sampler);
  task_create(3, count_primes);
  kernel_run();
  print("%u primes below %u, counted in the background\n", primes, PRIME_LIMIT);
  /* Each sample pre-empts the sampler once. All other pre-emptions were of count_primes. */
  print("background task pre-empted: %s\n", kernel_counts.preemptions > SAMPLES ? "yes" : "no");
  print("slept when idle: %s\n", kernel_counts.sleeps > 0 ? "yes" : "no");
  return 0;
}
