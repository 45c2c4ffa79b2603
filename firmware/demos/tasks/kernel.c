#include "kernel.h"

#include "irq.h"
#include "system.h"
#include "timer.h"

#define IDLE MAX_TASKS
#define STACK_WORDS 256
#define TICK_LEVEL 20
#define PS_INTERRUPTIBLE (31u << 16 | 0x10)

/* The bit search module counts from the top bit, so the top bit stands for priority 0. */
#define BIT(task) (0x80000000u >> (task))

/* What switch.S leaves on the stack of a task that is not running. */
struct context {
  uint32_t mdl, mdh, rp, r[15], pc, ps;
};

volatile struct kernel_counts kernel_counts;

static uint32_t stacks[MAX_TASKS][STACK_WORDS];
static struct context *contexts[MAX_TASKS + 1];
static unsigned wake_ticks[MAX_TASKS];
static volatile uint32_t alive, ready = BIT(IDLE), sleeping;
static volatile unsigned ticks;
static int current = IDLE;

/* Saves the bit search module's state, because the interrupted code may be using it. */
static int most_urgent(uint32_t tasks) {
  uint32_t saved = BSD1;
  BSD1 = tasks;
  int task = BSRR;
  BSD1 = saved;
  return task;
}

/* The delayed interrupt has the lowest level, so the switch waits for every other handler. */
static void reschedule(void) {
  if (most_urgent(ready) != current) {
    DICR = DICR_DLYI;
  }
}

/* Called by switch.S. */
struct context *kernel_switch(struct context *leaving) {
  DICR = 0;
  contexts[current] = leaving;
  if (current != IDLE && (ready & BIT(current))) {
    kernel_counts.preemptions++;
  }
  current = most_urgent(ready);
  return contexts[current];
}

static void tick(void) {
  timer_clear(0);
  ticks++;
  for (int task = 0; task < MAX_TASKS; task++) {
    if ((sleeping & BIT(task)) && wake_ticks[task] == ticks) {
      sleeping &= ~BIT(task);
      ready |= BIT(task);
    }
  }
  reschedule();
}

/* Call with interrupts disabled; the switch happens once they are enabled. */
static void block(void) {
  ready &= ~BIT(current);
  reschedule();
}

static void task_end(void) {
  irq_disable();
  alive &= ~BIT(current);
  block();
  irq_enable();
  for (;;) {
  }
}

void task_create(int priority, void (*entry)(void)) {
  struct context *context = (struct context *)(stacks[priority] + STACK_WORDS) - 1;
  context->pc = (uint32_t)entry;
  context->rp = (uint32_t)task_end;
  context->ps = PS_INTERRUPTIBLE;
  contexts[priority] = context;
  alive |= BIT(priority);
  ready |= BIT(priority);
}

void kernel_run(void) {
  ICR47 = IRQ_LEVEL_LOWEST;
  irq_attach(IRQ_TIMER0, TICK_LEVEL, tick);
  timer_start(0, TICK_HZ);
  reschedule();
  while (alive) {
    kernel_counts.sleeps++;
    system_sleep();
  }
  timer_stop(0);
}

unsigned kernel_ticks(void) { return ticks; }

void task_sleep_until(unsigned tick) {
  irq_disable();
  if ((int)(tick - ticks) > 0) {
    wake_ticks[current] = tick;
    sleeping |= BIT(current);
    block();
  }
  irq_enable();
}

void semaphore_wait(struct semaphore *semaphore) {
  irq_disable();
  if (semaphore->count > 0) {
    semaphore->count--;
  } else {
    semaphore->waiting |= BIT(current);
    block();
  }
  irq_enable();
}

void semaphore_signal(struct semaphore *semaphore) {
  bool enabled = irq_disable();
  if (semaphore->waiting) {
    uint32_t woken = BIT(most_urgent(semaphore->waiting));
    semaphore->waiting &= ~woken;
    ready |= woken;
    reschedule();
  } else {
    semaphore->count++;
  }
  irq_restore(enabled);
}
