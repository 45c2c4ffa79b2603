#include "kernel.h"

#include <stddef.h>

#include "irq.h"
#include "system.h"
#include "timer.h"

#define TICK_LEVEL 24
/* Every level is accepted, interrupts are enabled, and R15 is the user stack pointer. */
#define TASK_PS (31u << 16 | 0x30)

/* What switch.S leaves on the stack of a task that is not running. */
struct context {
  uint32_t pc, ps, mdl, mdh, rp, r[15];
};

volatile unsigned kernel_ticks, kernel_switches;
struct task *kernel_current;

static struct task_list ready[PRIORITIES], sleeping;

_Noreturn void kernel_resume(void);

/* The two kinds of critical section that FR kernels use: the I flag, and the level mask. */
static inline uint32_t disable_interrupts(void) {
  uint32_t ps;
  __asm__ volatile("mov ps, %0\n\tandccr #0xEF" : "=r"(ps) : : "memory");
  return ps;
}

static inline void restore_interrupts(uint32_t ps) {
  __asm__ volatile("mov %0, ps" : : "r"(ps) : "memory");
}

static inline void mask_tick(void) { __asm__ volatile("stilm %0" : : "i"(TICK_LEVEL) : "memory"); }

static inline void unmask_tick(void) { __asm__ volatile("stilm #31" : : : "memory"); }

static void append(struct task_list *list, struct task *task) {
  task->next = NULL;
  *(list->first ? &list->last->next : &list->first) = task;
  list->last = task;
}

static struct task *take_first(struct task_list *list) {
  struct task *task = list->first;
  list->first = task->next;
  return task;
}

/* The running task is the first of its ready list. Call this with the tick masked. */
static void wait_on(struct task_list *list) {
  append(list, take_first(&ready[kernel_current->priority]));
  task_yield();
}

static void wake_first(struct task_list *list) {
  if (list->first) {
    struct task *task = take_first(list);
    append(&ready[task->priority], task);
    if (task->priority < kernel_current->priority) {
      task_yield();
    }
  }
}

/* Called by switch.S. A task that is still ready goes behind the others of its priority. */
void kernel_schedule(void) {
  struct task_list *list = &ready[kernel_current->priority];
  if (list->first == kernel_current) {
    append(list, take_first(list));
  }
  for (list = ready; !list->first; list++) {
  }
  kernel_current = list->first;
  kernel_switches++;
}

/* Called by switch.S. */
void kernel_tick(void) {
  timer_clear(0);
  kernel_ticks++;
  struct task_list asleep = sleeping;
  sleeping.first = NULL;
  while (asleep.first) {
    struct task *task = take_first(&asleep);
    append(task->wake_tick == kernel_ticks ? &ready[task->priority] : &sleeping, task);
  }
  kernel_schedule();
}

void task_create(struct task *task, int priority, void (*entry)(int), int argument) {
  struct context *context = (struct context *)(task->stack + STACK_WORDS) - 1;
  context->pc = (uint32_t)entry;
  context->ps = TASK_PS;
  context->r[4] = argument;
  task->stack_pointer = (uint32_t *)context;
  task->priority = priority;
  append(&ready[priority], task);
  kernel_current = task;
}

void kernel_start(unsigned tick_hertz) {
  disable_interrupts();
  irq_attach(IRQ_TIMER0, TICK_LEVEL, NULL);
  timer_start(0, tick_hertz);
  kernel_schedule();
  kernel_resume();
}

void task_sleep(unsigned ticks) {
  uint32_t ps = disable_interrupts();
  kernel_current->wake_tick = kernel_ticks + ticks;
  wait_on(&sleeping);
  restore_interrupts(ps);
}

void queue_send(struct queue *queue, uint32_t message) {
  uint32_t ps = disable_interrupts();
  while (queue->written - queue->read == QUEUE_SLOTS) {
    wait_on(&queue->senders);
  }
  queue->slots[queue->written++ % QUEUE_SLOTS] = message;
  wake_first(&queue->receivers);
  restore_interrupts(ps);
}

uint32_t queue_receive(struct queue *queue) {
  irq_disable();
  while (queue->written == queue->read) {
    wait_on(&queue->receivers);
  }
  uint32_t message = queue->slots[queue->read++ % QUEUE_SLOTS];
  wake_first(&queue->senders);
  irq_enable();
  return message;
}

void mutex_lock(struct mutex *mutex) {
  mask_tick();
  while (mutex->owner) {
    wait_on(&mutex->waiting);
  }
  mutex->owner = kernel_current;
  unmask_tick();
}

void mutex_unlock(struct mutex *mutex) {
  mask_tick();
  mutex->owner = NULL;
  wake_first(&mutex->waiting);
  unmask_tick();
}
