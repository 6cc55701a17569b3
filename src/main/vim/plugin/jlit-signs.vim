" Shows what has become of each section. See :help jlit-signs.
if exists('g:loaded_jlit_signs')
  finish
endif
let g:loaded_jlit_signs = 1

function! s:link_highlights() abort
  highlight default link JlitRunning MoreMsg
  highlight default link JlitQueued Comment
  highlight default link JlitFailed ErrorMsg
  highlight default link JlitChanged WarningMsg
  highlight default link JlitResult Comment
endfunction
call s:link_highlights()

augroup jlit_signs
  autocmd!
  autocmd ColorScheme * call s:link_highlights()
  autocmd BufWinEnter,BufFilePost,FileType * call jlit#states#watch(str2nr(expand('<abuf>')))
  autocmd CmdlineLeave : call jlit#states#after_command(getcmdline())
  autocmd VimEnter,FocusGained,TabEnter,ShellCmdPost * call jlit#states#refresh()
  autocmd User JlitChanged call jlit#states#refresh()
augroup END

" A plugin manager may load this file after the document.
if v:vim_did_enter
  call jlit#states#refresh()
endif
