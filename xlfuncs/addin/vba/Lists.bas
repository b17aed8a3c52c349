Option Explicit
Option Private Module
' The buttons that work on the open list. Python reads a copy of the workbook and decides everything, so a new
' option needs nothing here. Its answer is lines of text: what to do, a path or a message, then any rows for Settings.
' If the workbook is a report or another result, the first answer names its list, and a second call works on that.
'
' After a minute in one call, Excel says that it is waiting for an OLE action. So Python works on its own, and a timer
' asks for its answer. No macro runs in between, and Excel holds the timer back while a cell is being edited.

' Most lists are done in this time, and need no timer.
Private Const SECONDS_AT_FIRST As Double = 3
Private Const SECONDS_A_LOOK As Double = 0.05
' The status bar takes 255 characters.
Private Const LONGEST_NAME As Long = 100

' The job in hand. There is none while the folder is "".
Private jobFolder As String
Private jobTask As String
Private clickedBook As Object
' The list's workbook, or Nothing if the list is not open.
Private jobBook As Object
Private jobBookName As String
Private jobOrigin As String
' The result's file, from when it is written until Excel has opened it.
Private unopenedResult As String
' When the timer is due. It is 0 while none is set.
Private nextLook As Date

Public Sub WorkOnList(ByVal book As Object, ByVal task As String)
    Dim details As Variant
    On Error GoTo Failed
    ' Esc would leave the job half begun. Excel turns the key on again when the macro ends.
    Application.EnableCancelKey = xlDisabled
    jobFolder = Ask("new_folder", Array())
    jobTask = task
    Set clickedBook = book
    Set jobBook = book
    jobOrigin = OriginalOf(book) & vbTab & book.ActiveSheet.Name
    jobBookName = Left$(book.Name, LONGEST_NAME)
    Application.StatusBar = "xlfuncs is working on " & jobBookName
    details = Array(task, SavedCopy(book, jobFolder, "clicked"), OriginalOf(book), book.ActiveSheet.Name, Selected(), _
                    SettingsGoIn(book), OriginOf(book), OpenBooks())
    CarryOut Ask("start_button", Array(SECONDS_AT_FIRST, details))
    Exit Sub
Failed:
    GiveUp Err.Description
End Sub

' The answer's lines name the list's open workbook, if any, and its origin. Python gets the other two back.
Private Sub GoOnToList(ByRef answer As Variant)
    Dim copied As String
    Dim settingsIn As String
    Dim details As Variant
    Set jobBook = Nothing
    jobOrigin = answer(2)
    settingsIn = "none"
    If answer(1) <> "" Then
        Set jobBook = Workbooks(CStr(answer(1)))
        jobBookName = Left$(jobBook.Name, LONGEST_NAME)
        copied = SavedCopy(jobBook, jobFolder, "list")
        settingsIn = SettingsGoIn(jobBook)
    End If
    details = Array(jobTask, jobFolder, copied, settingsIn, jobOrigin, answer(3), answer(4))
    CarryOut Ask("continue_button", Array(SECONDS_AT_FIRST, details))
End Sub

Private Function SettingsGoIn(ByVal book As Object) As String
    SettingsGoIn = IIf(MayLoseSheets(book), "copy", "own")
End Function

' The timer calls this. Its name is long because Excel looks it up in every add-in.
Public Sub XlfuncsLookAtJob()
    nextLook = 0
    If HasJob() Then LookAtJob
End Sub

Private Sub LookAtJob()
    On Error GoTo Failed
    Application.EnableCancelKey = xlDisabled
    CarryOut Ask("button_answer", Array(SECONDS_A_LOOK))
    Exit Sub
Failed:
    GiveUp Err.Description
End Sub

Public Function HasJob() As Boolean
    HasJob = (jobFolder <> "")
End Function

' For a click while a job is in hand. Excel can drop a tick of the timer, so the answer may be waiting.
Public Sub ShowOrOfferToStop()
    LookAtJob
    If Not HasJob() Then Exit Sub
    If MsgBox("xlfuncs is still working on " & jobBookName & ". Stop that work?", _
              vbQuestion + vbYesNo + vbDefaultButton2, "xlfuncs") <> vbYes Then Exit Sub
    ' It may have finished while the question was showing.
    LookAtJob
    If HasJob() Then EndJob
End Sub

' If Excel refuses the timer, the job goes on, and the next click fetches its answer.
Private Sub SetTimer()
    ClearTimer
    nextLook = DateAdd("s", 1, Now)
    On Error Resume Next
    Application.OnTime nextLook, TimerMacro()
End Sub

' Excel raises an error for a timer that it has dropped.
Private Sub ClearTimer()
    If nextLook = 0 Then Exit Sub
    On Error Resume Next
    Application.OnTime nextLook, TimerMacro(), , False
    nextLook = 0
End Sub

Private Function TimerMacro() As String
    TimerMacro = "'" & ThisWorkbook.Name & "'!XlfuncsLookAtJob"
End Function

Private Sub CarryOut(ByVal reply As String)
    Dim answer As Variant
    If IsStillWorking(reply) Then
        Application.StatusBar = "xlfuncs is working on " & jobBookName & " (" & _
                                Mid$(reply, Len(STILL_WORKING) + 1) & "). To stop, click the button again."
        SetTimer
        Exit Sub
    End If
    Application.StatusBar = False
    answer = Split(reply, vbLf)
    Select Case answer(0)
    Case "list"
        GoOnToList answer
        Exit Sub
    Case "open"
        OpenResult answer(1)
    Case "open and tell"
        OpenResult answer(1)
        MsgBox answer(2), vbInformation, "xlfuncs"
    Case "ask"
        OfferSettings jobBook, answer, 1
    Case "open and ask"
        OpenResult answer(1)
        OfferSettings jobBook, answer, 2
    Case Else
        MsgBox answer(1), vbExclamation, "xlfuncs"
    End Select
    EndJob
End Sub

Private Sub OpenResult(ByVal location As String)
    unopenedResult = location
    RememberOrigin OpenCopy(location), jobBook, jobOrigin
    unopenedResult = ""
    ' So that the user is told only once which list a saved result stands for.
    If Not IsSameBook(clickedBook, jobBook) Then RememberOrigin clickedBook, jobBook, jobOrigin
End Sub

Private Sub GiveUp(ByVal cause As String)
    If unopenedResult <> "" Then
        cause = cause & vbLf & vbLf & "The result is kept in this file. Open it, and save it in a folder of your own:" & _
                vbLf & unopenedResult
    End If
    EndJob
    MsgBox "That did not work: " & cause, vbExclamation, "xlfuncs"
End Sub

Private Sub EndJob()
    Dim folder As String
    Dim kept As String
    folder = jobFolder
    kept = unopenedResult
    jobFolder = ""
    unopenedResult = ""
    ClearTimer
    Set clickedBook = Nothing
    Set jobBook = Nothing
    Application.StatusBar = False
    If folder <> "" Then CallPython "end_button", Array(folder, kept), SERVER_MODULE
End Sub

' Add makes an unsaved copy, so the file stays as it is and nothing of the user's is replaced.
Public Function OpenCopy(ByVal location As String) As Object
    Dim book As Object
    Dim repaired As Long
    Dim refused As Long
    Set book = Workbooks.Add(location)
    RepairBook book, True, repaired, refused
    Set OpenCopy = book
End Function

' The answer's line at questionAt is the question, and the lines after it are the rows.
Private Sub OfferSettings(ByVal book As Object, ByRef answer As Variant, ByVal questionAt As Long)
    If Not IsOpen(book) Then
        MsgBox "There are settings to add to " & jobBookName & ", but it has been closed. " & _
               "Open it and click the button again.", vbInformation, "xlfuncs"
        Exit Sub
    End If
    If MsgBox(answer(questionAt), vbQuestion + vbYesNo, "xlfuncs") <> vbYes Then Exit Sub
    If MayLoseSheets(book) Then Set book = UnsavedCopy(book)
    AddSettings book, answer, questionAt + 1
End Sub

Private Function Ask(ByVal request As String, ByRef arguments As Variant) As String
    Dim answer As Variant
    answer = CallPython(request, arguments, SERVER_MODULE)
    If IsError(answer) Then Err.Raise 1000, "xlfuncs", "Python did not answer. Click Doctor to see why."
    Ask = answer
End Function

Private Function Selected() As String
    On Error Resume Next
    Selected = ActiveCell.Row & " " & ActiveCell.Column
End Function
