package jlit.jshell;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Adds checks to a snippet's code, at which a thread that has been stopped ends itself. */
public final class StopChecks {
  /** Code first gets this long to end by the interrupt alone. */
  private static final long INTERRUPT_MILLIS = 100;

  /**
   * After the first error it gets this long for its finally blocks, and then every check throws.
   */
  private static final long CLEANUP_MILLIS = 300;

  private static final Map<Thread, Stop> STOPS = new ConcurrentHashMap<>();
  private static volatile boolean anyStopped;

  /** The shared pool's threads work for whichever snippet is running. */
  private static volatile @Nullable Group stopping;

  private StopChecks() {}

  private static final class Stopped extends Error {
    private static final long serialVersionUID = 1;

    Stopped() {
      super("the section was interrupted");
    }
  }

  /**
   * Any thread but the snippet's own may be a pool's, with later work, and so gets one error only.
   */
  private static final class Stop {
    final Group group;
    final boolean once;
    long thrownAt;

    Stop(Group group, boolean once) {
      this.group = group;
      this.once = once;
    }
  }

  /** The threads of one snippet. */
  static final class Group extends ThreadGroup {
    private volatile long stoppedAt;
    private boolean released;

    Group() {
      super("section");
    }

    boolean isStopped() {
      return stoppedAt != 0;
    }

    long millisSinceStop() {
      return isStopped() ? (System.nanoTime() - stoppedAt) / 1_000_000 : 0;
    }

    synchronized void halt(Thread own) {
      if (isStopped() || released) {
        return;
      }
      stoppedAt = System.nanoTime() | 1;
      STOPS.keySet().removeIf(thread -> !thread.isAlive());
      Thread[] threads = new Thread[activeCount() + 8];
      for (int i = enumerate(threads) - 1; i >= 0; i--) {
        if (threads[i].getState() == Thread.State.RUNNABLE
            && !(threads[i] instanceof ForkJoinWorkerThread)) {
          STOPS.put(threads[i], new Stop(this, true));
        }
      }
      STOPS.put(own, new Stop(this, false));
      stopping = this;
      anyStopped = true;
      interrupt();
    }

    synchronized void release() {
      released = true;
      stopping = null;
    }

    @Override
    public void uncaughtException(Thread thread, Throwable error) {
      if (!(error instanceof Stopped)) {
        super.uncaughtException(thread, error);
      }
    }
  }

  /** Snippets call it. */
  public static void check() {
    if (anyStopped && isDue(Thread.currentThread())) {
      throw new Stopped();
    }
  }

  private static boolean isDue(Thread thread) {
    Stop stop = STOPS.get(thread);
    if (stop == null) {
      return stopping != null && thread instanceof ForkJoinWorkerThread;
    }
    long age = stop.group.millisSinceStop();
    if (stop.once) {
      return STOPS.remove(thread) != null && age < INTERRUPT_MILLIS + CLEANUP_MILLIS;
    }
    if (age >= INTERRUPT_MILLIS && stop.thrownAt == 0) {
      stop.thrownAt = age;
      return true;
    }
    return stop.thrownAt != 0 && age > stop.thrownAt + CLEANUP_MILLIS;
  }

  /** No check changes the stack, so the frames stay as they are, and no other class is needed. */
  static byte[] addTo(byte[] classFile) {
    try {
      ClassWriter writer = new ClassWriter(0);
      new ClassReader(classFile)
          .accept(
              new ClassVisitor(Opcodes.ASM9, writer) {
                @Override
                public MethodVisitor visitMethod(
                    int access, String name, String type, String signature, String[] exceptions) {
                  return new Weaver(super.visitMethod(access, name, type, signature, exceptions));
                }
              },
              0);
      return writer.toByteArray();
    } catch (RuntimeException e) {
      return classFile; // It is of a Java that is too new, or too large to grow.
    }
  }

  /**
   * The check after a call keeps a thread that was given up from storing or printing its result.
   */
  private static final class Weaver extends MethodVisitor {
    private final Set<Label> passed = new HashSet<>();

    Weaver(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    private void addCheck() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, "jlit/jshell/StopChecks", "check", "()V", false);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      addCheck();
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (passed.contains(target)) {
        addCheck();
      }
      super.visitJumpInsn(opcode, target);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
      // After a call with no value, as of lock(), a check would come before the try that undoes it.
      if (!type.endsWith(")V") || name.equals("<init>")) {
        addCheck();
      }
    }
  }
}
