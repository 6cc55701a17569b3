;;; Runs all sections through a code action, and types while they run. -*- lexical-binding: t -*-
(package-initialize)
(require 'eglot)

(defun await (what condition)
  (let ((deadline (+ (float-time) 45)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Waited in vain for %s: %s" what (buffer-string)))
      (accept-process-output nil 0.05)
      ;; In batch mode Emacs is never idle, and eglot sends changes only when it is.
      (eglot--signal-textDocument/didChange))))

(text-mode)
(setq eglot-confirm-server-initiated-edits nil
      eglot-sync-connect 45
      last-nonmenu-event t)
(add-to-list 'eglot-server-programs '(text-mode "jlit" "lsp"))
(apply #'eglot (eglot--guess-contact))
(cl-letf (((symbol-function 'completing-read) (lambda (&rest _) "Run all sections")))
  (goto-char (point-min))
  (call-interactively #'eglot-code-actions))
(await "the run" (lambda () (file-exists-p "go.began")))
(goto-char (point-min))
(insert "typed\n")
(write-region "" nil "go")
(await "the results"
       (lambda ()
         (flymake-start)
         (and (string-match-p "^ZeroDivisionError" (buffer-string))
              (equal (mapcar (lambda (found) (line-number-at-pos (flymake-diagnostic-beg found)))
                             (flymake-diagnostics))
                     '(13)))))
(write-region (format "13 %s\n" (flymake-diagnostic-text (car (flymake-diagnostics)))) nil "diagnostics")
(save-buffer)
(eglot-shutdown (eglot-current-server))
